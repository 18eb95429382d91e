import { randomUUID } from 'node:crypto';
import * as rpc from '@warren/contracts';
import { rebuildService } from '@warren/runtime';
import { eventually } from '@warren/testing';
import { schedulerService } from '../index.ts';
import { at, useBench } from '../test-support/scheduler.ts';

const open = useBench();

it('makes five runs of five slots with three replicas', async () => {
  const bench = await open('12:00:30', 3);
  await bench.deploy('* * * * *');
  const slots = ['12:01', '12:02', '12:03', '12:04', '12:05'];
  for (const slot of slots) await bench.reach(slot);
  expect(bench.fired).toEqual(slots);
  expect(await bench.call(rpc.getSchedule)).toMatchObject({
    fireCount: 5,
    lastFiredAt: at('12:05'),
    nextFireAt: at('12:06'),
    health: { status: 'healthy', lastSuccessAt: at('12:05'), lastError: null },
  });
});

it('gives a run every output, beside a payload that cannot replace them', async () => {
  const bench = await open('12:00');
  const inputPayload = { id: 9007199254740993n, s: '\0', delayed: 'mine' };
  await bench.deploy({
    name: 'morning',
    schedule: 'every weekday at 9am',
    timezone: 'Eastern',
    inputPayload,
    maxConcurrent: 2,
  });
  await bench.reach('13:00:02');
  expect(bench.firings).toMatchObject([{ workflowId: bench.workflowId, lane: { id: bench.scheduleId, limit: 2 } }]);
  expect(bench.firings[0].input).toEqual({
    ...inputPayload,
    input: inputPayload,
    schedule_name: 'morning',
    trigger_time: at('13:00'),
    local_time: '2027-05-05T09:00:00-04:00',
    cron_expression: '0 9 * * 1-5',
    timezone: 'America/New_York',
    next_execution: '2027-05-06T13:00:00.000Z',
    execution_context: { day_of_week: 'Wednesday', date: '2027-05-05', time: '09:00:00' },
    scheduledTime: at('13:00'),
    actualTime: at('13:00:02'),
    delayed: false,
  });
  expect((await bench.call(rpc.listScheduleFirings)).items).toEqual([
    {
      scheduledTime: at('13:00'),
      firedAt: at('13:00:02'),
      source: 'timer',
      outcome: 'fired',
      delayed: false,
      runId: bench.firings[0].runId,
      runStatus: 'succeeded',
    },
  ]);
});

it.each([
  [undefined, ['10:00 missed', '11:00 missed', '12:00 fired'], 'healthy'],
  ['all', ['10:00 fired', '11:00 fired', '12:00 fired'], 'healthy'],
  ['skip', ['10:00 missed', '11:00 missed', '12:00 missed'], 'failing'],
])('after an outage from 09:50 to 12:10, with catchUp %s, records %j', async (catchUp, history, status) => {
  const bench = await open('09:50');
  await bench.deploy({ schedule: 'every hour', catchUp });
  await bench.stop();
  bench.setClock('12:10');
  await bench.start(2);
  await bench.reach('12:10');
  expect(await bench.history()).toEqual(history);
  expect(bench.fired.map((slot) => `${slot} fired`)).toEqual(history.filter((line) => line.endsWith('fired')));
  expect(bench.firings.filter(({ input }) => !input.delayed)).toEqual([]);
  expect((await bench.call(rpc.getSchedule)).health.status).toBe(status);
});

it('with catchUp skip drops a slot that passed just before the restart, and fires the next', async () => {
  const bench = await open('12:00:10');
  await bench.deploy({ schedule: '* * * * *', catchUp: 'skip' });
  await bench.stop();
  bench.setClock('12:01:05');
  await bench.start();
  for (const time of ['12:01:05', '12:02:10']) await bench.reach(time);
  expect(await bench.history()).toEqual(['12:01 missed', '12:02 fired']);
});

it('with catchUp skip fires the slots that only waited for their turn, and drops those of a pause', async () => {
  const bench = await open('11:59:50');
  const schedules = Array.from({ length: 20 }, (_, n) => ({ name: `s${n}`, schedule: 'every hour', catchUp: 'skip' }));
  await bench.deploy(schedules);
  // Each firing takes three seconds, so the last is about a minute late.
  bench.clock.mockImplementation(() => Date.parse(at('12:00')) + 3000 * bench.firings.length);
  await eventually(() => expect(bench.fired).toEqual(schedules.map(() => '12:00')), { timeoutMs: 120_000 });
  await bench.reach('13:01');
  expect(await bench.history()).toEqual(['12:00 fired', '13:00 missed']);
});

it('runs only the latest slot of an outage that is longer than one batch', async () => {
  const bench = await open('00:00');
  await bench.deploy('* * * * *');
  await bench.reach('12:00:30');
  expect(bench.fired).toEqual(['12:00']);
  expect(await bench.database.query('SELECT count(*)::int FROM scheduler.firings')).toEqual([{ count: 720 }]);
});

it('fires nothing twice when the clock is set back', async () => {
  const bench = await open('12:00');
  await bench.deploy('* * * * *');
  for (const time of ['12:01', '12:02']) await bench.reach(time);
  bench.setClock('12:00:10');
  await bench.deploy('*/1 * * * *');
  for (const time of ['12:01', '12:02', '12:03']) await bench.reach(time);
  expect(bench.fired).toEqual(['12:01', '12:02', '12:03']);
});

describe('an edit', () => {
  it('from 07:00 to 11:00, made at 15:00, fires nothing more that day', async () => {
    const bench = await open('06:00');
    await bench.deploy('0 7 * * *');
    await bench.reach('07:00');
    bench.setClock('15:00');
    await bench.deploy('0 11 * * *');
    await bench.reach('23:59');
    expect([bench.fired, (await bench.call(rpc.getSchedule)).nextFireAt]).toEqual([
      ['07:00'],
      '2027-05-06T11:00:00.000Z',
    ]);
  });

  it('that enables a schedule after three hours leaves no backlog', async () => {
    const bench = await open('09:00:20');
    await bench.deploy({ schedule: '* * * * *', catchUp: 'all' });
    await bench.deploy({ schedule: '* * * * *', catchUp: 'all', enabled: false });
    expect(await bench.call(rpc.getSchedule)).toMatchObject({ nextFireAt: null, health: { status: 'disabled' } });
    bench.setClock('12:00:20');
    await bench.deploy({ schedule: '* * * * *', catchUp: 'all' });
    await bench.reach('12:01');
    expect(await bench.history()).toEqual(['12:01 fired']);
  });

  it('that arrives late, twice or out of order counts from when it was made', async () => {
    const bench = await open('09:50', 0);
    const [first, second] = [bench.revise('* * * * *'), bench.revise({ schedule: 'every hour', catchUp: 'all' })];
    bench.deployments = [second];
    bench.setClock('11:10');
    await bench.start();
    await eventually(() => expect(bench.fired).toEqual(['10:00', '11:00']));
    for (const deployment of [first, second]) await bench.bus.call(rpc.applySchedules, deployment);
    await bench.reach('11:30');
    expect(bench.fired).toEqual(['10:00', '11:00']);
  });

  it('removes one of several schedules, and deleting the workflow removes the rest', async () => {
    const bench = await open('12:00');
    const [a, b] = ['a', 'b'].map((name) => ({ name, schedule: '* * * * *' }));
    await bench.deploy([a, b]);
    await bench.reach('12:01');
    await bench.deploy([b]);
    await bench.reach('12:02');
    await bench.deploy([b], { state: 'deleted' });
    await bench.reach('12:03');
    expect(bench.firings.map(({ input }) => input.schedule_name).sort()).toEqual(['a', 'b', 'b']);
    expect((await bench.call(rpc.listSchedules)).items).toEqual([]);
  });
});

it('keeps to its dates, and then stays enabled but dormant', async () => {
  const bench = await open('12:00');
  await bench.deploy({ schedule: '* * * * *', startDate: at('12:02'), endDate: at('12:03'), catchUp: 'all' });
  await bench.reach('12:10');
  expect(bench.fired).toEqual(['12:02', '12:03']);
  expect(await bench.call(rpc.getSchedule)).toMatchObject({ enabled: true, nextFireAt: null });
});

describe('by hand', () => {
  it('Fire Now runs a schedule that is off and out of its dates, once for one key', async () => {
    const bench = await open('12:00');
    await bench.deploy({ schedule: '@daily', enabled: false, endDate: '2020-01-01', inputPayload: { a: 1 } });
    const fire = async (idempotencyKey) => (await bench.call(rpc.fireSchedule, { idempotencyKey })).runId;
    const runIds = [await fire('k'), await fire('k'), await fire()];
    await bench.reach('12:00');
    expect(bench.firings.map(({ runId, input }) => [runId, input.a])).toEqual([
      [runIds[1], 1],
      [runIds[2], 1],
    ]);
    expect((await bench.call(rpc.getSchedule)).fireCount).toBe(2);
  });

  it('a backfill runs the past slots that have no run, missed ones too, in order', async () => {
    const bench = await open('09:50');
    await bench.deploy('every hour');
    await bench.reach('11:10');
    const range = { from: '2027-05-05T09:00', to: '2027-05-05' };
    expect(await bench.call(rpc.backfillSchedule, range)).toMatchObject({ runIds: { length: 2 }, alreadyFired: 1 });
    expect(await bench.call(rpc.backfillSchedule, range)).toEqual({ runIds: [], alreadyFired: 3 });
    await bench.reach('11:10');
    expect(await bench.history()).toEqual(['09:00 fired', '10:00 fired', '11:00 fired']);
    expect(bench.firings[1].firedAt < bench.firings[2].firedAt).toBe(true);
    await expect(bench.call(rpc.backfillSchedule, { from: '2020-01-01', to: '2027-01-01' })).rejects.toThrow(
      'limit of 1000',
    );
    await expect(bench.call(rpc.backfillSchedule, { from: 'monday', to: '2027-01-01' })).rejects.toThrow('from:');
  });

  it('a workflow that prompts needs a task for Fire Now, and has no backfill', async () => {
    const bench = await open('12:00');
    await bench.deploy({ schedule: '@daily', enabled: false }, { promptForTaskDescription: true });
    await expect(bench.call(rpc.fireSchedule)).rejects.toMatchObject({ details: [{ field: 'taskDescription' }] });
    await expect(bench.call(rpc.backfillSchedule, { from: '2027-05-01', to: '2027-05-02' })).rejects.toThrow(
      rpc.TASK_CONFLICT,
    );
    await bench.call(rpc.fireSchedule, { taskDescription: 'Sum it up' });
    await eventually(() => expect(bench.firings).toMatchObject([{ input: { taskDescription: 'Sum it up' } }]));
  });
});

it("hides one organisation's schedules from another, and checks scopes", async () => {
  const bench = await open('12:00');
  await bench.deploy('@daily');
  const calls = [
    rpc.getSchedule,
    rpc.listScheduleFirings,
    rpc.fireSchedule,
    rpc.backfillSchedule,
    rpc.setScheduleEnabled,
  ];
  const request = { enabled: true, from: '2027-05-01', to: '2027-05-02' };
  const codesFor = (actor) =>
    Promise.all(calls.map((call) => bench.call(call, { ...request, actor }).catch(({ code }) => code)));
  const stranger = { ...bench.actor, organisationId: randomUUID() };
  expect(await codesFor(stranger)).toEqual(calls.map(() => 'NotFound'));
  expect(await codesFor({ ...bench.actor, scopes: [] })).toEqual(calls.map(() => 'Forbidden'));
  expect((await bench.call(rpc.listSchedules, { actor: stranger })).items).toEqual([]);
});

it('pages through schedules and history, also after a rebuild', async () => {
  const bench = await open('09:50');
  await bench.deploy(['a', 'b', 'gone'].map((name) => ({ name, schedule: 'every hour' })));
  await bench.deploy(['a', 'b'].map((name) => ({ name, schedule: 'every hour' })));
  await bench.reach('11:10');
  const pages = async (list) => {
    const first = await bench.call(list, { limit: 1 });
    return [first, await bench.call(list, { limit: 1, cursor: first.next })];
  };
  const read = async () => [await pages(rpc.listSchedules), await pages(rpc.listScheduleFirings)];
  const before = await read();
  expect(before).toMatchObject([
    [{ items: [{ name: 'a' }] }, { items: [{ name: 'b' }], next: null }],
    [{ items: [{ outcome: 'fired' }] }, { items: [{ outcome: 'missed', runId: null }], next: null }],
  ]);
  await bench.database.query('TRUNCATE scheduler.schedules, scheduler.firings');
  await rebuildService(schedulerService, { DATABASE_URL: bench.database.url });
  expect(await read()).toEqual(before);
});
