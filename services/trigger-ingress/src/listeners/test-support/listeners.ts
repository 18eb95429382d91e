import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pollTrigger } from '@warren/contracts';
import { eventually, startHttpServer } from '@warren/testing';

const folder = process.env.WARREN_CONFORMANCE_DIR;
export const describeWithCorpus = (name, suite) =>
  (folder ? describe : describe.skip)(`${name} (skipped unless WARREN_CONFORMANCE_DIR is set)`, suite);
export const corpusFile = (...names) => readFileSync(path.join(folder, ...names));

const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});
export const afterTest = (cleanup) => cleanups.push(cleanup);

export async function serve(handler) {
  const server = await startHttpServer(handler);
  afterTest(server.close);
  return server;
}

/** A listener that is deleted after the test. */
export async function deployListener(platform, type, config) {
  const id = await platform.deploy(type, config);
  afterTest(() => platform.setState(id, 'deleted'));
  /** The outputs of its runs in the order of their arrival, from the database. */
  const outputs = async () => {
    const rows = await platform.database.query(
      `SELECT run_id FROM ingress.accepted_deliveries WHERE workflow_id = $1 ORDER BY received_at, run_id`,
      [id],
    );
    return Promise.all(rows.map(async ({ run_id }) => (await platform.firingOf(run_id)).input));
  };
  return {
    id,
    outputs,
    redeploy: (changes = {}) => platform.deploy(type, { ...config, ...changes }, { workflowId: id }),
    /** "Run now". It gives the output of the run, or `null`. */
    async poll(input = {}) {
      const request = { organisationId: platform.organisationId, workflowId: id, input };
      const { runId } = await platform.bus.call(pollTrigger, request, { timeoutMs: 25_000 });
      return runId && (await platform.firingOf(runId)).input;
    },
    health: () => platform.health(id),
    expectHealth: (status, message?) =>
      eventually(async () =>
        expect(await platform.health(id)).toMatchObject({
          status,
          ...(message && { lastError: { message: expect.stringMatching(message) } }),
        }),
      ),
  };
}

export const rss = (items, channel = '<title>News</title>') =>
  `<?xml version="1.0"?><rss version="2.0"><channel>${channel}${items.map((item) => `<item>${item}</item>`).join('')}</channel></rss>`;
export const named = (...names) => names.map((name) => `<guid>${name}</guid><title>${name}</title>`);
export const titlesOf = (output) => output?.items.map(({ title }) => title) ?? null;

/** A feed whose `body`, `status` and `headers` a test may change. */
export async function serveFeed(body, rest = {}) {
  const feed = { body, status: 200, headers: {}, ...rest };
  const server = await serve((_, response) => response.writeHead(feed.status, feed.headers).end(feed.body));
  return Object.assign(feed, { url: `${server.url}/feed.xml`, requests: server.requests });
}

/** An event stream that a test writes to. */
export async function serveStream() {
  const open = new Set();
  const server = await serve((_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    open.add(response.on('close', () => open.delete(response)));
  });
  return {
    ...server,
    open,
    /** Waits for the `count`th connection, with no other open. */
    connected: (count = 1) => eventually(() => expect([server.requests.length, open.size]).toEqual([count, 1])),
    send: (text) => open.forEach((response) => response.write(text)),
    end: () => open.forEach((response) => response.end()),
  };
}
