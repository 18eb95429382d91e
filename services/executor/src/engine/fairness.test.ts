import { randomUUID } from 'node:crypto';
import { deployWorkflow, getBacklog, getRun, startRun } from '@warren/contracts';
import { eventually, startHttpServer } from '@warren/testing';
import { http, newActor, set, startExecutor, wait } from '../test-support/executor.ts';

let executor, server, gate;
beforeAll(async () => {
  executor = await startExecutor({ env: { WARREN_MAX_ACTIVE_RUNS: '10', WARREN_MAX_BACKLOG: '10' } });
  server = await startHttpServer((_, response) => gate.promise.then(() => response.end()));
});
beforeEach(() => (gate = Promise.withResolvers()));
afterAll(() => Promise.all([executor.stop(), server.close()]));

async function expectAnotherOrganisationRuns(nodes) {
  const actor = newActor();
  const source = JSON.stringify({ name: 'quiet', trigger: { type: 'manual' }, nodes });
  const { id: workflowId } = await executor.call(deployWorkflow, { actor, source });
  const { runId } = await executor.call(startRun, { actor, workflowId, input: {} });
  await eventually(async () => expect((await executor.call(getRun, { actor, runId })).status).toBe('succeeded'));
}

async function expectAllSucceed(runIds) {
  gate.resolve();
  for (const runId of runIds) expect((await executor.ended(runId)).status).toBe('succeeded');
}

it("queues a flood past its share, reports it, refuses more, and runs another organisation's at once", async () => {
  const { organisationId } = executor.actor;
  const flood = await executor.deploy([http('call', server.url)]);
  const runIds = await Array.fromAsync({ length: 18 }, () => executor.start(flood));
  await eventually(() => expect(server.requests).toHaveLength(9));
  expect(
    await executor.bus.call(getBacklog, { organisationIds: [organisationId], runIds: [runIds[17], randomUUID()] }),
  ).toEqual({
    arrived: [runIds[17]],
    queued: [{ organisationId, workflowId: flood.id, runs: 9 }],
  });
  await expectAnotherOrganisationRuns([set('only', 1)]);
  await eventually(() =>
    expect(executor.start(flood).then((runId) => runIds.push(runId))).rejects.toMatchObject({ code: 'Unavailable' }),
  );
  expect(server.requests).toHaveLength(9);
  await expectAllSucceed(runIds);
});

it("wakes another organisation's run although a flood's timers were due before", async () => {
  const nodes = [http('first', server.url)];
  const blockers = await executor.deploy(nodes);
  const sleepers = await executor.deploy([wait('pause', 1), ...nodes]);
  const runIds = await Array.fromAsync({ length: 5 }, () => eventually(() => executor.start(blockers)));
  // With half of the room taken, a run that waits is put aside, and only the sweep wakes it.
  runIds.push(...(await Array.fromAsync({ length: 8 }, () => executor.start(sleepers))));
  runIds.push(...(await Array.fromAsync({ length: 4 }, () => executor.start(blockers))));
  await expectAnotherOrganisationRuns([wait('pause', 1), set('then', 1)]);
  await expectAllSucceed(runIds);
});
