import { randomUUID } from 'node:crypto';
import * as rpc from '@warren/contracts';
import { rebuildService } from '@warren/runtime';
import { eventually, startHttpServer } from '@warren/testing';
import { executorService } from '../index.ts';
import { fail, http, loop, newActor, respond, set, startExecutor, statusesOf, wait } from '../test-support/executor.ts';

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

const firingOf = ({ id }, more = {}) => ({
  runId: randomUUID(),
  organisationId: executor.actor.organisationId,
  workflowId: id,
  workflowVersion: 1,
  firedAt: new Date().toISOString(),
  input: {},
  ...more,
});

it('makes one run of a firing that reaches both replicas several times', async () => {
  const server = await serve();
  const firing = firingOf(await executor.deploy([http('call', server.url)]));
  await Promise.all(Array.from({ length: 6 }, () => executor.bus.publish(rpc.triggerFired, firing)));
  await executor.ended(firing.runId);
  await executor.bus.publish(rpc.triggerFired, firing);
  expect((await executor.eventsOf(firing.runId)).map(({ type }) => type)).toEqual([
    'RunCreated',
    'RunStarted',
    'StepStarted',
    'StepSucceeded',
    'RunSucceeded',
  ]);
  expect(server.requests).toHaveLength(1);
});

it('fetches an input that was left out of the message, and a firing that has not arrived yet', async () => {
  const workflow = await executor.deploy([]);
  const [large, late] = [firingOf(workflow, { input: 'large' }), firingOf(workflow, { input: 'late' })];
  for (const firing of [large, late]) executor.firings.set(firing.runId, firing);
  await executor.bus.publish(rpc.triggerFired, { ...large, input: undefined });
  expect([(await executor.getRun(large.runId)).trigger, (await executor.getRun(late.runId)).trigger]).toEqual([
    'large',
    'late',
  ]);
});

it('shows a firing that ingress holds back as queued, and does not start it', async () => {
  const firing = firingOf(await executor.deploy([set('a', 1)]));
  const { runId } = firing;
  executor.held.set(runId, firing);
  expect(await executor.getRun(runId)).toMatchObject({ status: 'queued', nodes: { a: { status: 'queued' } } });
  await expect(executor.call(rpc.cancelRun, { runId })).rejects.toMatchObject({ code: 'Conflict' });
  expect(await executor.eventsOf(runId)).toEqual([]);
});

it('tells a waiting caller the first response while the run goes on, or else how it ended', async () => {
  const { bus } = executor;
  const replies = [];
  await bus.listen(rpc.runReplied, ({ reply }) => void replies.push(reply));
  for (const nodes of [[respond('a', { status: 201 }), respond('b', {}), wait('pause', 600)], [fail('stop', 'No.')]]) {
    await bus.publish(rpc.triggerFired, firingOf(await executor.deploy(nodes), { replyTo: bus.address }));
  }
  await eventually(() =>
    expect(replies).toEqual([
      { kind: 'response', status: 201, headers: {}, body: null },
      { kind: 'ended', status: 'failed' },
    ]),
  );
});

it('starts one run for one idempotency key', async () => {
  const { id: workflowId } = await executor.deploy([]);
  const start = async (idempotencyKey) => (await executor.call(rpc.startRun, { workflowId, idempotencyKey })).runId;
  expect(new Set(await Promise.all(['a', 'a', 'b'].map(start))).size).toBe(2);
  expect((await executor.call(rpc.listRuns, { workflow: workflowId })).items).toHaveLength(2);
});

it('finishes a run on the version that it started with', async () => {
  const version = (value) => executor.deploy({ name: 'versions', nodes: [wait('pause', 0.5), set('which', value)] });
  const before = await executor.start(await version(1));
  const after = await executor.start(await version(2));
  expect(await Promise.all([before, after].map(executor.ended))).toMatchObject([
    { workflowVersion: 1, nodes: { which: { output: 1 } } },
    { workflowVersion: 2, nodes: { which: { output: 2 } } },
  ]);
});

it('fails a run at its timeout, whether it waits or calls', async () => {
  const server = await serve(() => undefined);
  for (const node of [wait('slow', 3600), http('slow', server.url)]) {
    const run = await executor.run({ timeoutSeconds: 0.3, nodes: [node, set('then', 1)] });
    expect(run).toMatchObject({ status: 'failed', error: { code: 'Timeout' } });
    expect(statusesOf(run)).toEqual({ slow: 'cancelled', then: 'skipped' });
  }
});

it('fails a run whose outputs pass the limit, and names it', async () => {
  const run = await executor.run(
    [loop('each', { items: Array(100).fill(0) }, [set('copy', '{{ trigger }}')])],
    'x'.repeat(2 ** 20),
  );
  expect(run.error.message).toContain('limit of 67108864 bytes');
});

describe('cancel', () => {
  it('hangs up on a call in flight, and runs nothing after it', async () => {
    let isClosed = false;
    const server = await serve((_, response) => response.on('close', () => (isClosed = true)));
    const runId = await executor.start(await executor.deploy([http('call', server.url), http('next', server.url)]));
    await eventually(() => expect(server.requests).toHaveLength(1));
    expect(await executor.call(rpc.cancelRun, { runId })).toMatchObject({ status: 'cancelled' });
    await eventually(() => expect(isClosed).toBe(true));
    expect(statusesOf(await executor.getRun(runId))).toEqual({ call: 'cancelled', next: 'skipped' });
    expect(await executor.call(rpc.cancelRun, { runId })).toMatchObject({ status: 'cancelled' });
  });

  it('gets through to a run that commits without pause', async () => {
    const server = await serve();
    const busy = loop('each', { items: Array(10_000).fill(0), concurrency: 10 }, [http('call', server.url)]);
    const runId = await executor.start(await executor.deploy([busy]));
    await eventually(() => expect(server.requests.length).toBeGreaterThan(50));
    await executor.call(rpc.cancelRun, { runId });
    expect((await executor.getRun(runId)).nodes.each.status).toBe('cancelled');
  });

  it('refuses a run that has succeeded, as retry does', async () => {
    const { id: runId } = await executor.run([]);
    await expect(executor.call(rpc.cancelRun, { runId })).rejects.toMatchObject({ code: 'Conflict' });
    await expect(executor.call(rpc.retryRun, { runId })).rejects.toMatchObject({ code: 'Conflict' });
  });
});

it('retries from the failed step, in mid-loop, and keeps a parallel call that was in flight at the failure', async () => {
  let isBroken = true;
  const server = await serve(({ url }, response) => {
    setTimeout(() => response.writeHead(isBroken && url === '/2' ? 500 : 200).end(), url === '/slow' ? 500 : 0);
  });
  const { id: runId, status } = await executor.run([
    http('slow', `${server.url}/slow`),
    loop('each', { items: [1, 2, 3] }, [http('call', `${server.url}/{{ item }}`)], { after: 'trigger' }),
  ]);
  isBroken = false;
  await executor.call(rpc.retryRun, { runId });
  expect([status, (await executor.ended(runId)).status]).toEqual(['failed', 'succeeded']);
  expect(server.requests.map(({ url }) => url).sort()).toEqual(['/1', '/2', '/2', '/3', '/slow']);
});

it('keeps to maxConcurrent across replicas, and starts the oldest first', async () => {
  let [active, most] = [0, 0];
  const server = await serve((_, response) => {
    most = Math.max(most, ++active);
    setTimeout(() => response.end(() => active--), 150);
  });
  const workflow = await executor.deploy({ maxConcurrent: 2, nodes: [http('call', server.url)] });
  const runIds = [];
  for (let count = 0; count < 10; count++) runIds.push(await executor.start(workflow));
  const runs = await Promise.all(runIds.map(executor.ended));
  const starts = [];
  for (const { id } of runs) starts.push((await executor.eventsOf(id))[1].at);
  expect(most).toBe(2);
  expect(starts).toEqual(starts.toSorted());
});

it('keeps a lane to its limit, and lets other runs pass its queue', async () => {
  const workflow = await executor.deploy([wait('pause', '{{ trigger }}')]);
  const lane = { id: randomUUID(), limit: 1 };
  const [long, behind, beside] = [3600, 0, 0].map((input, at) =>
    firingOf(workflow, {
      input,
      firedAt: new Date(Date.now() + at).toISOString(),
      lane: at < 2 ? lane : { ...lane, id: randomUUID() },
    }),
  );
  for (const firing of [long, behind, beside]) await executor.bus.publish(rpc.triggerFired, firing);
  await executor.ended(beside.runId);
  expect((await executor.getRun(behind.runId)).status).toBe('queued');
  await executor.call(rpc.cancelRun, { runId: long.runId });
  expect((await executor.ended(behind.runId)).status).toBe('succeeded');
});

it('lists runs newest first, by page and by status, and events by page', async () => {
  const workflow = await executor.deploy([set('value', '{{ trigger.value }}')]);
  const runIds = [];
  for (const input of [{ value: 1 }, {}, { value: 3 }]) runIds.unshift(await executor.start(workflow, input));
  const list = (query) => executor.call(rpc.listRuns, { workflow: workflow.id, ...query });
  const first = await list({ limit: 2 });
  const second = await list({ limit: 2, cursor: first.next });
  expect([[...first.items, ...second.items].map(({ id }) => id), second.next]).toEqual([runIds, null]);
  expect((await list({ status: 'failed' })).items).toMatchObject([{ id: runIds[1] }]);
  expect(await executor.call(rpc.listRunEvents, { runId: runIds[0], cursor: '2', limit: 1 })).toMatchObject({
    items: [{ version: 3, type: 'StepSucceeded', data: { output: 3 } }],
    next: '3',
  });
});

it("hides one organisation's runs and workflows from another, and checks scopes", async () => {
  const { id: runId, workflowId } = await executor.run([fail('stop', 'No.')]);
  const calls = [rpc.getRun, rpc.listRunEvents, rpc.cancelRun, rpc.retryRun, rpc.startRun, rpc.getWorkflow];
  calls.push(rpc.listWorkflowVersions, rpc.setWorkflowEnabled, rpc.deleteWorkflow);
  const codesFor = (actor) =>
    Promise.all(
      calls.map((call) => executor.call(call, { actor, runId, workflowId, enabled: true }).catch(({ code }) => code)),
    );
  expect(await codesFor(newActor())).toEqual(calls.map(() => 'NotFound'));
  expect(await codesFor({ ...executor.actor, scopes: [] })).toEqual(calls.map(() => 'Forbidden'));
  for (const list of [rpc.listRuns, rpc.listWorkflows]) {
    expect((await executor.call(list, { actor: newActor(), workflow: workflowId })).items).toEqual([]);
  }
});

it('rebuilds the same read models from the streams', async () => {
  await executor.reaches(await executor.start(await executor.deploy([wait('pause', 3600)])), 'waiting');
  await executor.run([fail('stop', 'No.')]);
  const { query, url } = executor.database;
  const rows = () =>
    Promise.all(['runs', 'workflows'].map((table) => query(`SELECT * FROM executor.${table} ORDER BY id`)));
  const before = await rows();
  await query('TRUNCATE executor.runs, executor.workflows');
  await rebuildService(executorService, { DATABASE_URL: url });
  expect(await rows()).toEqual(before);
});
