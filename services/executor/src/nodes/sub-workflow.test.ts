import * as rpc from '@warren/contracts';
import { eventually, startHttpServer } from '@warren/testing';
import {
  conditional,
  fail,
  http,
  loop,
  newActor,
  respond,
  set,
  startExecutor,
  wait,
} from '../test-support/executor.ts';

let executor;
const servers = [];
beforeAll(async () => {
  executor = await startExecutor({ replicas: 2 });
});
afterAll(() => Promise.all([executor.stop(), ...servers.map((server) => server.close())]));

async function serve(handler?) {
  servers.push(await startHttpServer(handler));
  return servers.at(-1);
}
const sub = (id, config, fields = {}) => ({ id, type: 'sub-workflow', config, ...fields });
const runsOf = async ({ id }) => (await executor.call(rpc.listRuns, { workflow: id })).items;

it("gives the other workflow's answer, or else its last output, and links its run", async () => {
  await executor.deploy({
    name: 'answers',
    nodes: [respond('reply', { body: '{{ trigger.n | times: 2 }}' }), set('later', 0)],
  });
  const { id } = await executor.deploy([wait('pause', 0.1), set('last', '{{ trigger }}')]);
  const run = await executor.run([
    sub('a', { workflow: 'answers', input: { n: 4 } }),
    sub('b', { workflow: id, input: ['{{ a.output }}'] }),
  ]);
  expect(run.nodes.b.output.output).toEqual([8]);
  expect((await executor.getRun(run.nodes.b.output.runId)).parentRunId).toBe(run.id);
});

it('hears from many runs on either replica, without disturbing a call in flight', async () => {
  const { promise: released, resolve: release } = Promise.withResolvers();
  const server = await serve((_, response) => released.then(() => response.end()));
  const child = await executor.deploy({ maxConcurrent: 3, nodes: [wait('pause', 0.05), set('same', '{{ trigger }}')] });
  const items = Array.from({ length: 20 }, (_, at) => at);
  const each = loop('each', { items, concurrency: 10 }, [sub('one', { workflow: child.id, input: '{{ item }}' })], {
    after: 'trigger',
  });
  const runId = await executor.start(await executor.deploy([http('slow', server.url), each]));
  await eventually(async () => expect((await executor.getRun(runId)).nodes.each.status).toBe('succeeded'));
  release();
  expect((await executor.ended(runId)).nodes.each.output.results.map(({ output }) => output)).toEqual(items);
  expect([server.requests.length, (await runsOf(child)).length]).toEqual([1, 20]);
  await eventually(async () => expect(await executor.database.query('SELECT FROM executor.signals')).toEqual([]));
});

it('fails as the other run did, and a retry carries that run on instead of starting another', async () => {
  const server = await serve(({ url }, response) =>
    response.writeHead(url === '/b' && server.requests.length < 4 ? 500 : 200).end(),
  );
  const child = await executor.deploy([http('a', `${server.url}/a`), http('b', `${server.url}/b`)]);
  const run = await executor.run([sub('call', { workflow: child.id }, { retry: { attempts: 2, backoffMs: 0 } })]);
  expect(run.error).toMatchObject({ code: 'HttpError', node: 'call', details: { node: 'b' } });
  await executor.call(rpc.retryRun, { runId: run.id });
  expect((await executor.ended(run.id)).status).toBe('succeeded');
  expect([server.requests.map(({ url }) => url), (await runsOf(child)).length]).toEqual([['/a', '/b', '/b', '/b'], 1]);
});

it('cancels the runs that it waits for, to any depth, but not one that it only started', async () => {
  const [awaited, detached] = [
    await executor.deploy([wait('pause', 600)]),
    await executor.deploy([wait('pause', 600)]),
  ];
  const middle = await executor.deploy([sub('inner', { workflow: awaited.id })]);
  const runId = await executor.start(
    await executor.deploy([sub('a', { workflow: detached.id, wait: false }), sub('b', { workflow: middle.id })]),
  );
  await eventually(async () => expect(await runsOf(awaited)).toMatchObject([{ status: 'waiting' }]));
  await executor.call(rpc.cancelRun, { runId });
  await eventually(async () => expect(await runsOf(awaited)).toMatchObject([{ status: 'cancelled' }]));
  expect(await runsOf(detached)).toMatchObject([{ status: 'waiting' }]);
});

it('recurses up to the depth limit, and refuses a wait that could never end', async () => {
  const nodes = (workflow) => [
    conditional('more', '{{ trigger > 0 }}'),
    sub('again', { workflow, input: '{{ trigger | minus: 1 }}' }, { after: 'more.true' }),
  ];
  expect((await executor.run({ name: 'deep', nodes: nodes('deep') }, 10)).status).toBe('succeeded');
  expect((await executor.run({ name: 'deep', nodes: nodes('deep') }, 11)).error.message).toContain('limit of 10');
  expect((await executor.run({ name: 'one', maxConcurrent: 1, nodes: nodes('one') }, 1)).error.message).toContain(
    'itself',
  );
});

it("cannot run another organisation's workflow, and passes no secret on", async () => {
  const source = JSON.stringify({ name: 'theirs', trigger: { type: 'manual' }, nodes: [] });
  const theirs = await executor.call(rpc.deployWorkflow, { actor: newActor(), source });
  expect((await executor.run([sub('call', { workflow: theirs.id })])).error.code).toBe('NotFound');
  executor.setSecret('TOKEN', 'hunter2-hunter2');
  await executor.run([sub('call', { workflow: (await executor.deploy([])).id, input: '{{ secrets.TOKEN }}' })]);
  expect(JSON.stringify(await executor.database.query('SELECT data FROM executor.events'))).not.toContain('hunter2');
});

describe('retry-run', () => {
  const retry = { id: 'again', type: 'retry-run', config: { maxRetries: 2 } };

  it('retries the run that its trigger names, up to its bound', async () => {
    const failed = await executor.run([fail('stop', 'No.')]);
    const outputs = [];
    for (let count = 0; count < 3; count++) {
      outputs.push((await executor.run([retry], { workflow: { executionId: failed.id } })).nodes.again.output);
      await executor.ended(failed.id);
    }
    expect(outputs.map(({ retried, retries }) => [retried, retries])).toEqual([
      [true, 1],
      [true, 2],
      [false, 2],
    ]);
  });

  it("leaves a run that has not failed, and does not find another organisation's", async () => {
    const fine = await executor.run([]);
    const skipped = await executor.run([retry, set('so', 1, { after: 'again.skipped' })], {
      workflow: { executionId: fine.id },
    });
    expect(skipped.nodes.so.status).toBe('succeeded');
    const actor = newActor();
    const source = JSON.stringify({
      name: 'x',
      trigger: { type: 'manual' },
      nodes: [{ ...retry, config: { runId: fine.id } }],
    });
    const { id: workflowId } = await executor.call(rpc.deployWorkflow, { actor, source });
    const { runId } = await executor.call(rpc.startRun, { actor, workflowId });
    await eventually(async () =>
      expect((await executor.call(rpc.getRun, { actor, runId })).error?.code).toBe('NotFound'),
    );
  });
});
