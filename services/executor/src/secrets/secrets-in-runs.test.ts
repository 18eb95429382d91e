import { randomUUID } from 'node:crypto';
import { getRunReply, runReplied, triggerFired } from '@warren/contracts';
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
  executor.secrets.TINY = 'tiny';
  const input = { ['k'.repeat(20_000)]: Array(8000).fill('tiny') };
  const run = await executor.run([set('copy', ['{{ trigger }}', '{{ secrets.TINY }}'])], input);
  expect(run.error.code).toBe('LimitExceeded');
});
