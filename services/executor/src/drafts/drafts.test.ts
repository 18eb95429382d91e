import * as rpc from '@warren/contracts';
import { fail, newActor, set, startExecutor, wait } from '../test-support/executor.ts';

let executor;
beforeAll(async () => {
  executor = await startExecutor();
});
afterAll(() => executor.stop());

const fileOf = (name, nodes, more = {}) => JSON.stringify({ name, trigger: { type: 'manual' }, nodes, ...more });
const tryOut = async (source, more = {}) =>
  executor.ended((await executor.call(rpc.startTestRun, { source, ...more })).runId);
const deploy = (source, baseVersion) => executor.call(rpc.deployWorkflow, { source, baseVersion });

it('validates a file without deploying it', async () => {
  const validate = (nodes) => executor.call(rpc.validateWorkflow, { source: fileOf('checked', nodes) });
  expect((await validate([set('a', '{{ b }}')])).faults).toMatchObject([{ field: 'nodes[0].config.values', line: 1 }]);
  expect(await validate([set('a', '{{ secrets.ABSENT }}')])).toEqual({
    faults: [],
    warnings: ['secrets.ABSENT is not set. Set it before the workflow runs.'],
  });
  expect((await executor.call(rpc.listWorkflows, { name: 'checked' })).items).toEqual([]);
});

it('tries a draft beside the live version, whose queue and history it leaves alone', async () => {
  const live = await executor.deploy(fileOf('busy', [wait('pause', 600)], { maxConcurrent: 1 }));
  const held = await executor.start(live);
  await executor.reaches(held, 'waiting');
  const draft = fileOf('busy', [set('echo', '{{ trigger.n }}')], { maxConcurrent: 1 });
  expect(await tryOut(draft, { input: { n: 9007199254740993n } })).toMatchObject({
    workflowName: 'busy',
    workflowVersion: rpc.DRAFT_VERSION,
    nodes: { echo: { output: 9007199254740993n } },
  });
  expect((await executor.call(rpc.getWorkflow, { workflowId: live.id })).version).toBe(1);
  expect((await executor.call(rpc.listRuns, { workflow: live.id })).items).toMatchObject([{ id: held }]);
});

it('tells no error workflow of a failed test', async () => {
  const { id: runId } = await tryOut(fileOf('failing', [fail('stop', 'No.')]));
  const request = { organisationId: executor.actor.organisationId, runId };
  const revision = (await executor.eventsOf(runId)).length;
  expect(await executor.bus.call(rpc.getRunFailure, { ...request, revision })).toEqual({ failure: null });
});

it("keeps a draft's trigger secret nowhere", async () => {
  const trigger = { type: 'webhook', config: { secret: 'written-in-the-draft' } };
  await tryOut(fileOf('signed', [set('a', 1)], { trigger }));
  const events = JSON.stringify(await executor.database.query('SELECT * FROM executor.events'));
  expect(events).toContain('WORKFLOW_SECRET_');
  expect(events + JSON.stringify(executor.secrets)).not.toContain('written-in-the-draft');
});

it('asks for the task, and gives a schedule its fields', async () => {
  const prompting = fileOf('asks', [], { promptForTaskDescription: true });
  await expect(tryOut(prompting)).rejects.toMatchObject({ details: [{ field: 'taskDescription' }] });
  expect((await tryOut(prompting, { taskDescription: 'Tidy' })).trigger).toEqual({ taskDescription: 'Tidy' });
  const trigger = { type: 'schedule', config: { schedule: 'every hour', inputPayload: { team: 'sales' } } };
  expect((await tryOut(fileOf('hourly', [], { trigger }))).trigger).toMatchObject({ team: 'sales', delayed: false });
});

it.each(['workflows:write', 'runs:write'])('refuses a test run to a key with only %s', async (scope) => {
  const refused = tryOut(fileOf('scoped', []), { actor: newActor([scope]) });
  await expect(refused).rejects.toMatchObject({ code: 'Forbidden' });
});

it.each(['rerun', 'retryRun'])('takes for %s of a test run what the test run took', async (name) => {
  const { id: runId } = await tryOut(fileOf('repeated', [fail('stop', 'No.')]));
  const repeat = (scopes) => executor.call(rpc[name], { runId, actor: { ...executor.actor, scopes } });
  await expect(repeat(['runs:write'])).rejects.toMatchObject({ code: 'Forbidden' });
  const repeated = await repeat(['runs:write', 'workflows:write']);
  expect(await executor.ended(repeated.runId ?? runId)).toMatchObject({ workflowVersion: rpc.DRAFT_VERSION });
});

it('lets one of several deployments from the same base version through', async () => {
  await deploy(fileOf('shared', []), 0);
  await expect(deploy(fileOf('shared', []), 0)).rejects.toMatchObject({ details: [{ field: 'baseVersion' }] });
  const tries = await Promise.allSettled([1, 2, 3].map((n) => deploy(fileOf('shared', [set('n', n)]), 1)));
  expect(tries.map((each) => each.value?.version ?? each.reason.code).sort()).toEqual([2, 'Conflict', 'Conflict']);
});

it('rolls back by adding the old file as a version', async () => {
  const first = fileOf('rolled', [set('n', 1)]);
  const { id: workflowId } = await executor.deploy(first);
  await executor.deploy(fileOf('rolled', [set('n', 2)]));
  const rollBack = (more) => executor.call(rpc.rollBackWorkflow, { workflowId, version: 1, ...more });
  await expect(rollBack({ baseVersion: 1 })).rejects.toMatchObject({ code: 'Conflict' });
  await expect(rollBack({ version: 9 })).rejects.toMatchObject({ code: 'NotFound' });
  await expect(rollBack({ actor: newActor() })).rejects.toMatchObject({ code: 'NotFound' });
  await rollBack({ baseVersion: 2 });
  expect(await executor.call(rpc.getWorkflow, { workflowId })).toMatchObject({ version: 3, source: first });
});
