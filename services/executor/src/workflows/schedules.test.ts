import { setTimeout as sleep } from 'node:timers/promises';
import * as rpc from '@warren/contracts';
import { set, startExecutor, wait } from '../test-support/executor.ts';
import { validateWorkflowFile } from '../workflow-file/index.ts';

let executor;
beforeAll(async () => {
  executor = await startExecutor();
});
afterAll(() => executor.stop());

const nightly = (more = {}) => ({ name: 'nightly', schedule: 'every day at 2am', ...more });
const switchTo = (enabled, { id }) => executor.call(rpc.switchSchedule, { workflowId: id, name: 'nightly', enabled });

it('names each fault of each schedule with its line', () => {
  const { faults } = validateWorkflowFile(`name: a
trigger:
  type: schedule
  config: { schedule: every blue moon, timezone: Mars, catchups: all }
schedules:
  - { name: one, dailyTime: 09:00, inputPayload: { key: "{{ secrets.KEY }}" } }
  - { name: one, intervalMinutes: 5 }
  - { name: one, intervalMinutes: 6 }
  - { intervalMinutes: 10081 }
nodes: []`);
  expect(faults.map(({ line, field }) => `${line} ${field}`)).toEqual([
    '4 trigger.config.catchups',
    '4 trigger.config.schedule',
    '4 trigger.config.timezone',
    '6 schedules[0].inputPayload',
    '8 schedules[2].name',
    '9 schedules[3].intervalMinutes',
    '9 schedules[3].name',
  ]);
});

it('restarts a schedule only when its slots change or it is turned on or off', async () => {
  const sinceAfter = async (change) => {
    await sleep(2);
    await change;
    return executor.applied.at(-1).schedules[0].since;
  };
  const deploy = (more) => executor.deploy({ name: 'since', schedules: [nightly(more)], nodes: [] });
  const { id } = await deploy();
  const moments = [
    await sinceAfter(),
    await sinceAfter(deploy({ schedule: '0 2 * * *', inputPayload: 1 })),
    await sinceAfter(deploy({ timezone: 'Tokyo' })),
    await sinceAfter(executor.call(rpc.setWorkflowEnabled, { workflowId: id, enabled: false })),
  ];
  expect(moments.map((moment) => moments.indexOf(moment))).toEqual([0, 0, 2, 3]);
});

it('keeps a paused schedule paused through deployments, until the file changes `enabled`', async () => {
  const deploy = (enabled) => executor.deploy({ name: 'paused', schedules: [nightly({ enabled })], nodes: [] });
  await switchTo(false, await deploy(true));
  const states = [];
  for (const enabled of [true, false, true]) {
    await deploy(enabled);
    states.push(executor.applied.at(-1).schedules[0].enabled);
  }
  expect(states).toEqual([false, false, true]);
});

it('never has a prompt for a task and an enabled schedule together, whichever comes second', async () => {
  const deploy = (promptForTaskDescription, enabled) =>
    executor.deploy({ name: 'prompt', promptForTaskDescription, schedules: [nightly({ enabled })], nodes: [] });
  await expect(deploy(true, true)).rejects.toThrow(rpc.TASK_CONFLICT);
  const workflow = await deploy(true, false);
  await expect(switchTo(true, workflow)).rejects.toMatchObject({ code: 'Conflict', message: rpc.TASK_CONFLICT });
  await deploy(false, false);
  await switchTo(true, workflow);
  await expect(deploy(true, false)).rejects.toMatchObject({ code: 'Conflict', message: rpc.TASK_CONFLICT });
  expect(await executor.call(rpc.getWorkflow, { workflowId: workflow.id })).toMatchObject({
    version: 2,
    promptForTaskDescription: false,
  });
});

it('starts a workflow that prompts only with a task description', async () => {
  const { id: workflowId } = await executor.deploy({ promptForTaskDescription: true, nodes: [] });
  const triggerOf = async (request) =>
    (await executor.getRun((await executor.call(rpc.startRun, { workflowId, ...request })).runId)).trigger;
  await expect(triggerOf({ taskDescription: ' ' })).rejects.toMatchObject({ details: [{ field: 'taskDescription' }] });
  expect(await triggerOf({ taskDescription: 'Sum', input: { a: 1 } })).toEqual({ a: 1, taskDescription: 'Sum' });
  expect(await triggerOf({ input: { taskDescription: 'Sum' } })).toEqual({ taskDescription: 'Sum' });
});

it("gives a manual run of a scheduled workflow the schedule's outputs", async () => {
  const trigger = { type: 'schedule', config: nightly({ inputPayload: { a: 1, b: 1 } }) };
  const run = await executor.run(
    { trigger, nodes: [set('seen', '{{ trigger.cron_expression }} {{ trigger.a }}{{ trigger.b }}')] },
    { b: 2 },
  );
  expect(run.nodes.seen.output).toBe('0 2 * * * 12');
});

it("keeps an interval's slots through a pause and a new end date, and warns when none is left", async () => {
  const deploy = (more) =>
    executor.deploy({ name: 'even', schedules: [{ name: 'nightly', intervalMinutes: 35, ...more }], nodes: [] });
  const anchor = () => executor.applied.at(-1).schedules[0].anchor;
  const workflow = await deploy();
  const first = anchor();
  for (const enabled of [false, true]) await switchTo(enabled, workflow);
  expect((await deploy({ endDate: '2020-01-01' })).warnings).toEqual([expect.stringContaining('no slot left')]);
  expect(anchor()).toBe(first);
  await deploy({ intervalMinutes: 36 });
  expect(anchor()).not.toBe(first);
});

it("holds manual runs to the schedule's maxConcurrent", async () => {
  const workflow = await executor.deploy({
    trigger: { type: 'schedule', config: nightly({ maxConcurrent: 1 }) },
    nodes: [wait('pause', 600)],
  });
  const [first, second] = [await executor.start(workflow), await executor.start(workflow)];
  await executor.reaches(first, 'waiting');
  expect((await executor.getRun(second)).status).toBe('queued');
});
