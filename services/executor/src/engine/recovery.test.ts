import { eventually, startHttpServer, startTcpProxy } from '@warren/testing';
import { http, set, startExecutor, wait } from '../test-support/executor.ts';

const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

/** The server keeps its answer to `/held` until `release` is called. */
async function setUp(options) {
  const executor = await startExecutor(options);
  const { promise: released, resolve: release } = Promise.withResolvers();
  const server = await startHttpServer(async ({ url }, response) => {
    if (url === '/held') await released;
    response.end();
  });
  const proxy = await startTcpProxy(executor.database.url);
  cleanups.push(server.close, proxy.close, executor.stop, release, proxy.restore);
  const calls = () => server.requests.map(({ url }) => url);
  async function startHeldRun() {
    const nodes = ['first', 'held', 'last'].map((id) => http(id, `${server.url}/${id}`));
    const runId = await executor.start(await executor.deploy(nodes));
    await eventually(() => expect(calls()).toEqual(['/first', '/held']));
    return runId;
  }
  return { executor, server, proxy, release, calls, startHeldRun };
}

it('records the call in flight before it stops, so the next replica repeats nothing', async () => {
  const { executor, release, calls, startHeldRun } = await setUp();
  const runId = await startHeldRun();
  const stopped = executor.running[0].stop();
  setTimeout(release, 200);
  await stopped;
  expect(calls()).toEqual(['/first', '/held']);
  await executor.addReplica();
  expect((await executor.ended(runId)).status).toBe('succeeded');
  expect(calls()).toEqual(['/first', '/held', '/last']);
});

it('takes over from a replica that is cut off, and fences it when it comes back', async () => {
  const { executor, server, proxy, release, calls, startHeldRun } = await setUp({ replicas: 0 });
  const cutOff = await executor.addReplica({ DATABASE_URL: proxy.url });
  const runId = await startHeldRun();
  proxy.cut();
  await executor.addReplica();
  await eventually(() => expect(calls()).toEqual(['/first', '/held', '/held']));
  release();
  await eventually(() => expect(calls()).toContain('/last'));
  proxy.restore();
  await eventually(async () =>
    expect(await (await fetch(`${cutOff.url}/metrics`)).text()).toContain('warren_runs_held 0'),
  );

  expect((await executor.ended(runId)).nodes.held).toMatchObject({ status: 'succeeded', attempts: 1 });
  expect(calls()).toEqual(['/first', '/held', '/held', '/last']);
  expect(server.requests[2].headers['idempotency-key']).toBe(server.requests[1].headers['idempotency-key']);
});

it('waits out a database outage longer than the lease, and repeats nothing', async () => {
  const { executor, proxy, release, calls, startHeldRun } = await setUp({ replicas: 0 });
  for (let count = 0; count < 2; count++) await executor.addReplica({ DATABASE_URL: proxy.url });
  const runId = await startHeldRun();
  proxy.cut();
  release();
  await eventually(async () =>
    expect(await executor.database.query('SELECT FROM executor.leases WHERE expires_at > now()')).toEqual([]),
  );
  proxy.restore();
  expect((await executor.ended(runId)).status).toBe('succeeded');
  expect(calls()).toEqual(['/first', '/held', '/last']);
});

it('queues what it has no room for, and puts waiting runs aside', async () => {
  const { executor, release, startHeldRun } = await setUp({ env: { WARREN_MAX_ACTIVE_RUNS: '1' } });
  await startHeldRun();
  const runId = await executor.start(await executor.deploy([wait('pause', 0.5), set('then', 1)]));
  expect((await executor.getRun(runId)).status).toBe('queued');
  release();
  expect((await executor.ended(runId)).status).toBe('succeeded');
  expect((await executor.eventsOf(runId)).find(({ type }) => type === 'RunWaiting').data.holder).toBeNull();
});

it('fails a run whose progress the database refuses, and does not call again', async () => {
  const { executor, release, calls, startHeldRun } = await setUp();
  const runId = await startHeldRun();
  await executor.database.query(`ALTER TABLE executor.events ADD CHECK (type <> 'StepSucceeded') NOT VALID`);
  release();
  expect((await executor.ended(runId)).error.code).toBe('InternalError');
  expect(calls()).toEqual(['/first', '/held']);
  expect((await executor.run([set('first', 1)])).error.code).toBe('InternalError');
});

it('wakes a run that sleeps behind more unreadable ones than one sweep takes', async () => {
  const { executor } = await setUp({ env: { WARREN_MAX_ACTIVE_RUNS: '1' } });
  await executor.database.query(`
    WITH broken AS (
      INSERT INTO executor.events SELECT gen_random_uuid(), 1, 9, 'run', 'RunCreated', '{}' FROM generate_series(1, 3)
      RETURNING stream_id AS id)
    INSERT INTO executor.runs SELECT id, id, id, 1, 'waiting', now(), NULL, NULL, now() FROM broken`);
  expect((await executor.run([wait('pause', 0.2)])).status).toBe('succeeded');
});
