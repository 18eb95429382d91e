import * as rpc from '@warren/contracts';
import { startHttpServer } from '@warren/testing';
import { conditional, fail, http, loop, newActor, set, startExecutor, wait } from '../test-support/executor.ts';

let executor;
let server;
let failuresLeft = 0;
beforeAll(async () => {
  executor = await startExecutor();
  server = await startHttpServer((_, response) => void response.writeHead(failuresLeft-- > 0 ? 503 : 200).end('ok'));
});
afterAll(() => Promise.all([executor.stop(), server.close()]));

const outlineOf = ({ id }, query = {}) => executor.call(rpc.getRunOutline, { runId: id, ...query });
const stepOf = ({ id }, step, query = {}) => executor.call(rpc.getRunStep, { runId: id, step, ...query });
const inputOf = ({ id }, step, query = {}) => executor.call(rpc.getStepInput, { runId: id, step, ...query });
const statuses = ({ nodes }) => Object.fromEntries(nodes.map(({ step, status }) => [step, status]));

it('outlines a run without its payloads, now and after any event', async () => {
  const run = await executor.run(
    [set('a', { text: '{{ trigger.text }}' }), conditional('big', '{{ false }}'), set('b', {}, { after: 'big.true' })],
    { text: 'payload' },
  );
  const outline = await outlineOf(run);
  const { items } = await executor.call(rpc.getRunTimeline, { runId: run.id });
  expect(JSON.stringify([outline, items])).not.toContain('payload');
  expect(outline).toMatchObject({ status: 'succeeded', version: items.length, triggerType: 'manual' });
  expect(outline.nodes).toMatchObject([
    { id: 'a', after: [{ node: 'trigger' }], status: 'succeeded' },
    { id: 'big', ports: ['true', 'false'], port: 'false' },
    { id: 'b', after: [{ node: 'big', port: 'true' }], status: 'skipped' },
  ]);
  const at = items.find(({ step }) => step === 'a').version;
  expect(statuses(await outlineOf(run, { at }))).toEqual({ a: 'succeeded', big: 'queued', b: 'queued' });
  expect(await stepOf(run, 'a', { at: at - 1 })).toMatchObject({ status: 'queued', output: null });
  expect((await stepOf(run, 'trigger')).output).toEqual({ text: 'payload' });
});

it("shows a loop's failed item unless another is chosen", async () => {
  const body = [conditional('bad', '{{ item == "c" }}'), fail('stop', 'No {{ item }}', { after: 'bad.true' })];
  const run = await executor.run([loop('each', { items: ['a', 'b', 'c', 'd'] }, body)]);
  expect(statuses(await outlineOf(run))).toEqual({
    each: 'failed',
    'each[2].bad': 'succeeded',
    'each[2].stop': 'failed',
  });
  expect((await outlineOf(run, { items: 'each[1]' })).nodes).toMatchObject([
    { item: { index: 1, count: 4 } },
    { loop: 'each', after: [{ node: 'each' }] },
    { step: 'each[1].stop', status: 'skipped' },
  ]);
  expect((await stepOf(run, 'each')).items).toEqual(['succeeded', 'succeeded', 'failed', 'skipped']);
  expect((await inputOf(run, 'each[2].stop')).settings).toEqual({ message: 'No c' });
});

it('works out the input of a step in nested loops that have finished', async () => {
  const inner = loop('cells', { items: '{{ item }}' }, [
    set('cell', { at: '{{ rows.index }}/{{ index }}={{ item }}' }),
  ]);
  const run = await executor.run([loop('rows', { items: [[1], [2, 3]] }, [inner])]);
  expect((await inputOf(run, 'rows[1].cells[1].cell')).settings).toEqual({ values: { at: '1/1=3' } });
});

it('gives an input without secrets or approval links, whatever a filter makes of them', async () => {
  executor.setSecret('TOKEN', 'tok-hunter2');
  Object.assign(executor.vars, { REGION: 'eu', OTHER: 'unread' });
  const values = {
    direct: 'Bearer {{ secrets.TOKEN }}',
    relayed: '{{ first.token }}',
    reversed: '{{ first.token | split: "" | reverse | join: "" | size }}',
    shouted: '{{ secrets.TOKEN | upcase | slice: 0, 7 }}',
    region: '{{ vars.REGION }}',
    link: '{{ approvals.ask }}',
  };
  const ask = { id: 'ask', type: 'approval', config: { expiresInSeconds: 0.01 } };
  const run = await executor.run([set('first', { token: '{{ secrets.TOKEN }}' }), set('second', values), ask]);
  expect(await inputOf(run, 'second')).toEqual({
    settings: {
      values: {
        direct: 'Bearer [secret TOKEN]',
        relayed: '[secret TOKEN]',
        reversed: '[secret TOKEN]'.length,
        shouted: '[SECRET',
        region: 'eu',
        link: '[secret APPROVAL_LINK]',
      },
    },
    data: { first: { token: '[secret TOKEN]' }, vars: { REGION: 'eu' }, approvals: { ask: '[secret APPROVAL_LINK]' } },
    fault: null,
    usesVariables: true,
  });
  for (const scope of ['runs:read', 'workflows:read', 'variables:read']) {
    const actor = { ...executor.actor, scopes: rpc.scopes.filter((other) => other !== scope) };
    await expect(inputOf(run, 'second', { actor })).rejects.toThrow(scope);
  }
});

it('gives the settings as written when a template fails, and no input for a step that did not run', async () => {
  const run = await executor.run([set('a', { x: '{{ trigger.missing }}' }), set('b', {})], { here: 1 });
  expect(await inputOf(run, 'a')).toMatchObject({
    settings: { values: { x: '{{ trigger.missing }}' } },
    fault: expect.stringContaining('missing is not defined'),
    data: { trigger: { here: 1 } },
  });
  await expect(inputOf(run, 'b')).rejects.toMatchObject({ code: 'Conflict' });
  for (const key of ['c', 'a[0].b', 'a.', '', '__proto__']) {
    await expect(stepOf(run, key)).rejects.toMatchObject({ code: 'NotFound' });
  }
});

it('lists every attempt, those before a retry of the run too', async () => {
  failuresLeft = 3;
  const run = await executor.run([http('call', server.url, { retry: { attempts: 2, backoffMs: 1 } })]);
  await executor.call(rpc.retryRun, { runId: run.id });
  await executor.reaches(run.id, 'succeeded');
  const { history } = await stepOf(run, 'call');
  expect(history.map(({ number, status, error }) => [number, status, error?.code])).toEqual([
    [1, 'failed', 'HttpError'],
    [2, 'failed', 'HttpError'],
    [1, 'failed', 'HttpError'],
    [2, 'succeeded', undefined],
  ]);
});

it("names a sub-workflow's run while it waits, and none that never began", async () => {
  const child = await executor.deploy([wait('long', 3600)]);
  const call = (workflow) => [{ id: 'sub', type: 'sub-workflow', config: { workflow } }];
  const run = await executor.reaches(await executor.start(await executor.deploy(call(child.id))), 'waiting');
  const { childRunId, history } = await stepOf(run, 'sub');
  expect(history).toMatchObject([{ status: 'waiting' }]);
  expect(await outlineOf({ id: childRunId })).toMatchObject({ parentRunId: run.id });
  expect((await stepOf(await executor.run(call('absent')), 'sub')).childRunId).toBeNull();
});

it("shows nothing of another organisation's run", async () => {
  const { id: runId } = await executor.run([set('a', {})]);
  for (const contract of [rpc.getRunOutline, rpc.getRunTimeline, rpc.getRunStep, rpc.getStepInput, rpc.rerun]) {
    const request = { runId, step: 'a' };
    await expect(executor.call(contract, { ...request, actor: newActor() })).rejects.toMatchObject({
      code: 'NotFound',
    });
    const actor = { ...executor.actor, scopes: [] };
    await expect(executor.call(contract, { ...request, actor })).rejects.toMatchObject({ code: 'Forbidden' });
  }
});

describe('running again from a node', () => {
  const rerun = async ({ id }, request) =>
    executor.ended((await executor.call(rpc.rerun, { runId: id, ...request })).runId);
  const call = (id, fields?) => http(id, `${server.url}/${id}`, fields);
  beforeEach(() => {
    failuresLeft = 0;
    server.requests.length = 0;
  });

  it('repeats that node and what follows under new idempotency keys, and keeps the rest', async () => {
    const run = await executor.run([
      call('a'),
      call('b'),
      call('side', { after: 'a' }),
      call('c', { after: ['b', 'side'] }),
    ]);
    const before = server.requests.splice(0).map(({ headers }) => headers['idempotency-key']);
    const again = await rerun(run, { from: 'b', idempotencyKey: 'once' });
    expect((await rerun(run, { from: 'b', idempotencyKey: 'once' })).id).toBe(again.id);
    expect(server.requests.map(({ url }) => url)).toEqual(['/b', '/c']);
    for (const { headers } of server.requests) expect(before).not.toContain(headers['idempotency-key']);
    expect(again).toMatchObject({ status: 'succeeded', nodes: { a: run.nodes.a, side: run.nodes.side } });
    expect((await outlineOf(again)).rerunOf).toEqual({ runId: run.id, from: 'b' });
    expect(await executor.getRun(run.id)).toEqual(run);

    server.requests.length = 0;
    await rerun(run, {});
    expect(server.requests).toHaveLength(4);
  });

  it('keeps a loop that succeeded only after a retry, a handled failure and a secret', async () => {
    executor.setSecret('KEY', 'key-value');
    failuresLeft = 1;
    const run = await executor.run([
      set('auth', { key: '{{ secrets.KEY }}' }),
      loop('each', { items: [1, 2] }, [call('inner')]),
      fail('oops', 'Handled'),
      http('last', `${server.url}/{{ auth.key }}`, { after: 'oops.error' }),
    ]);
    await executor.call(rpc.retryRun, { runId: run.id });
    await executor.reaches(run.id, 'succeeded');
    server.requests.length = 0;
    expect(await rerun(run, { from: 'last' })).toMatchObject({
      status: 'succeeded',
      nodes: { each: { output: { count: 2 } } },
    });
    expect(server.requests.map(({ url }) => url)).toEqual(['/key-value']);
  });

  it('refuses an unknown node, one that did not run, a run under way and a disabled workflow', async () => {
    const run = await executor.run([fail('a', 'No'), set('b', {})]);
    await expect(rerun(run, { from: 'x' })).rejects.toMatchObject({ code: 'InvalidInput' });
    await expect(rerun(run, { from: 'b' })).rejects.toThrow('did not run');
    const waiting = await executor.reaches(await executor.start(await executor.deploy([wait('w', 3600)])), 'waiting');
    await expect(rerun(waiting, {})).rejects.toThrow('is waiting');
    await executor.call(rpc.setWorkflowEnabled, { workflowId: run.workflowId, enabled: false });
    await expect(rerun(run, { from: 'a' })).rejects.toThrow('disabled');
  });
});

describe('lists and figures', () => {
  const actor = newActor();
  const call = (contract, request) => executor.call(contract, { actor, ...request });
  const source = (name) => JSON.stringify({ name, trigger: { type: 'manual' }, nodes: [fail('a', 'No\u0000')] });
  const period = { from: '2020-01-01T00:00:00Z', to: '2020-01-01T04:00:00+01:00' };
  let busy;
  let quiet;

  beforeAll(async () => {
    busy = await call(rpc.deployWorkflow, { source: source('busy') });
    quiet = await call(rpc.deployWorkflow, { source: source('quiet') });
    const runs = [
      [busy, '00:00:00', 'succeeded', 10],
      [busy, '00:59:59.999', 'succeeded', 30],
      [busy, '00:30:00', 'failed', 20],
      [busy, '02:00:00', 'cancelled', 9000],
      [quiet, '02:30:00', 'succeeded', 500],
      [quiet, '03:00:00', 'succeeded', 1],
    ];
    for (const [{ id }, time, status, ms] of runs) {
      const at = new Date(`2020-01-01T${time}Z`);
      await executor.database.query(
        `INSERT INTO executor.runs (id, organisation_id, workflow_id, workflow_version, status, created_at, finished_at)
         VALUES (gen_random_uuid(), $1, $2, 1, $3, $4, $5)`,
        [actor.organisationId, id, status, at, new Date(at.getTime() + ms)],
      );
    }
  });

  it('counts and times runs by bucket and by workflow', async () => {
    expect(await call(rpc.getRunFigures, { ...period, buckets: 3 })).toMatchObject({
      total: { runs: 5, succeeded: 3, failed: 1, cancelled: 1, medianMs: 20, p95Ms: 500 },
      buckets: [
        { start: '2020-01-01T00:00:00.000Z', runs: 3, medianMs: 20, p95Ms: 30 },
        { start: '2020-01-01T01:00:00.000Z', runs: 0, medianMs: null },
        { runs: 2, cancelled: 1, medianMs: 500 },
      ],
      workflows: [
        { workflowName: 'busy', runs: 4, lastRunAt: '2020-01-01T02:00:00.000Z' },
        { workflowName: 'quiet', runs: 1 },
      ],
    });
    expect((await call(rpc.getRunFigures, { ...period, workflow: quiet.id })).total.runs).toBe(1);
    expect((await executor.call(rpc.getRunFigures, period)).total).toMatchObject({ runs: 0, p95Ms: null });
    await expect(call(rpc.getRunFigures, { from: period.to, to: period.from })).rejects.toThrow('before');
    expect((await call(rpc.listRuns, period)).items).toHaveLength(5);
  });

  it("names a listed run's workflow and error, and keeps test runs apart", async () => {
    await call(rpc.startRun, { workflowId: quiet.id });
    await call(rpc.startTestRun, { source: source('draft') });
    const error = { message: 'No\u0000', node: 'a' };
    expect((await call(rpc.listRuns, { from: '2021-01-01T00:00:00Z' })).items).toMatchObject([
      { workflowName: 'quiet', error },
    ]);
    expect((await call(rpc.listRuns, { kind: 'test' })).items).toMatchObject([{ workflowName: 'draft' }]);
    expect((await call(rpc.getRunFigures, {})).total.runs).toBe(1);
  });
});
