import { randomUUID } from 'node:crypto';
import { getRunReply, retryRun, runReplied, triggerFired } from '@warren/contracts';
import { eventually, startHttpServer } from '@warren/testing';
import { http, loop, respond, set, startExecutor, wait } from '../test-support/executor.ts';

const TOKEN = 'tok-9f3a/7c+51';
let executor, server;
beforeAll(async () => {
  executor = await startExecutor();
  server = await startHttpServer(({ url, headers }, response) => {
    const whole = `http://${headers.host}${url}`;
    response.writeHead(url === '/fine' ? 200 : 500, { 'x-echo': url });
    response.end(`${whole} ${encodeURIComponent(whole)} ${headers.authorization}`);
  });
  Object.assign(executor.secrets, { TOKEN, URL: `${server.url}/hook/9f3a-path?key=9f3a%2Fquery` });
});
afterAll(() => Promise.all([executor.stop(), server.close()]));

async function everythingKept() {
  const rows = await executor.database.query(
    'SELECT data FROM executor.events UNION ALL SELECT body FROM executor.outbox',
  );
  return JSON.stringify([rows, executor.logs, executor.failures]);
}

it('keeps a secret URL that a failing server echoes out of events, logs and messages', async () => {
  const run = await executor.run([http('call', '{{ secrets.URL }}', { retry: { attempts: 2, backoffMs: 0 } })]);
  expect(server.requests.at(-1).url).toBe('/hook/9f3a-path?key=9f3a%2Fquery');
  expect(run.error.details.body).toBe('[secret URL] [secret URL] undefined');
  await eventually(() => expect(executor.failures).toMatchObject([{ runId: run.id, error: { code: 'HttpError' } }]));
  expect(await everythingKept()).not.toContain('9f3a');
});

it('passes a secret from node to node without storing it', async () => {
  const call = http('call', { url: `${server.url}/fine`, headers: { authorization: '{{ item }}' } });
  const run = await executor.run([
    set('auth', ['Bearer {{ secrets.TOKEN }}']),
    wait('pause', 0.05),
    loop('each', { items: '{{ auth }}' }, [call]),
  ]);
  expect(server.requests.at(-1).headers.authorization).toBe(`Bearer ${TOKEN}`);
  expect(run.nodes.auth.output).toEqual(['Bearer [secret TOKEN]']);
  expect(await everythingKept()).not.toContain('9f3a');
});

it('gives a reply that holds a secret only by the confidential call', async () => {
  const { bus, actor } = executor;
  const workflow = await executor.deploy([respond('reply', { body: '{{ secrets.TOKEN }}' })]);
  const notices = [];
  await bus.listen(runReplied, (notice) => void notices.push(notice));
  const ids = { organisationId: actor.organisationId, runId: randomUUID() };
  const firing = { workflowId: workflow.id, workflowVersion: 1, firedAt: new Date().toISOString(), input: {} };
  await bus.publish(triggerFired, { ...ids, ...firing, replyTo: bus.address });
  await eventually(() => expect(notices).toEqual([{ runId: ids.runId }]));
  expect(await bus.call(getRunReply, ids)).toEqual({
    reply: { kind: 'response', status: 200, headers: {}, body: TOKEN },
  });
});

it('warns of a secret that is not set, and names it when a run needs it', async () => {
  const workflow = await executor.deploy([set('a', '{{ secrets.NOPE }}')]);
  expect(workflow.warnings).toEqual([expect.stringContaining('secrets.NOPE is not set')]);
  expect((await executor.ended(await executor.start(workflow))).error.message).toContain('secrets.NOPE');
});

it('counts the record of where secrets stood against the size limit', async () => {
  executor.setSecret('TINY', 'tiny');
  const run = await executor.run(
    [
      set('copy', {
        ['k'.repeat(20_000)]:
          '{{ secrets.TINY | append: "," | prepend: trigger | replace: "x", secrets.TINY | split: "," }}',
      }),
    ],
    'x,'.repeat(8000),
  );
  expect(run.error.code).toBe('LimitExceeded');
});

describe('when a secret changes before a retry', () => {
  /** Fails while the key is `test`, and is then retried with another. `/data` answers a text that holds that word. */
  async function retried(nodes, body, input = {}) {
    const api = await startHttpServer(({ url, headers }, response) => {
      response.writeHead(headers.authorization === 'test' ? 401 : 200).end(url === '/data' ? 'a contest' : '');
    });
    executor.setSecret('KEY', 'test');
    const send = http('send', { method: 'POST', url: api.url, headers: { authorization: '{{ key }}' }, body });
    const { id: runId } = await executor.run([set('key', '{{ secrets.KEY }}'), ...nodes(api.url), send], input);
    executor.setSecret('KEY', 'the-real-key');
    await executor.call(retryRun, { runId });
    const run = await executor.ended(runId);
    await api.close();
    return { run, last: api.requests.at(-1) };
  }

  it('sends the new secret, and leaves data that happened to hold the old one as it is', async () => {
    const { run, last } = await retried(() => [set('order', ['{{ trigger }}', 'attest'])], '{{ order }}', 'latest');
    expect([last.headers.authorization, last.body]).toEqual(['the-real-key', '["latest","attest"]']);
    expect(run.nodes.order.output).toEqual(['latest', 'attest']);
  });

  it("never puts the new secret into a server's earlier answer, and fails only a step that needs that part", async () => {
    const nodes = (url) => [http('get', `${url}/data`), set('copy', '{{ get }}')];
    expect((await retried(nodes, '{{ copy.body }}')).run.error).toMatchObject({ code: 'MissingSecret', node: 'send' });
    expect((await retried(nodes, '{{ copy.status }}')).run.status).toBe('succeeded');
  });
});
