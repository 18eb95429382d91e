import { randomUUID } from 'node:crypto';
import { EventStore } from '@warren/event-store';
import { eventually } from '@warren/testing';
import { storage } from '../storage.ts';
import { loop, set, startExecutor, wait } from '../test-support/executor.ts';
import { findRuns } from './find-runs.ts';

let executor;
beforeAll(async () => {
  executor = await startExecutor();
});
afterAll(() => executor.stop());

describe('a large run that waits', () => {
  const numbers = (length) => Array.from({ length }, (_, at) => at);
  const timesPutAside = async (runId) => {
    const waits = await executor.database.query(
      `SELECT data FROM executor.events WHERE stream_type = 'run' AND stream_id = $1 AND type = 'RunWaiting' ORDER BY version`,
      [runId],
    );
    return waits.map(({ data }) => JSON.parse(data).holder === null);
  };

  it('is not read back for each item of a loop', async () => {
    const child = await executor.deploy([wait('pause', 0.05)]);
    const { id, status } = await executor.run([
      loop('grow', { items: numbers(2000) }, [set('note', 1)]),
      loop('each', { items: numbers(5) }, [{ id: 'call', type: 'sub-workflow', config: { workflow: child.id } }]),
    ]);
    expect(status).toBe('succeeded');
    expect(await timesPutAside(id)).not.toContain(true);
  });

  it('is put aside once the wait has proved long, and keeps its time', async () => {
    const until = '2999-01-01T00:00:00.000Z';
    const nodes = [loop('grow', { items: numbers(100) }, [set('note', 1)]), wait('pause', { until })];
    const runId = await executor.start(await executor.deploy(nodes));
    await eventually(async () => expect(await timesPutAside(runId)).toEqual([false, true]));
    expect(await executor.database.query('SELECT status, wake_at FROM executor.runs WHERE id = $1', [runId])).toEqual([
      { status: 'waiting', wake_at: new Date(until) },
    ]);
  });
});

describe('the first page of 10,000 runs', () => {
  const [busy, quiet] = [randomUUID(), randomUUID()];
  const actor = { organisationId: randomUUID() };
  const versions = { get: async () => ({ name: 'any' }) };
  let store;

  beforeAll(async () => {
    // The runs that the filters ask for are the oldest, so a walk back through all runs would find them last.
    await executor.database.query(
      `INSERT INTO executor.runs (id, organisation_id, workflow_id, workflow_version, status, created_at)
       SELECT gen_random_uuid(), $1, CASE WHEN n <= 60 THEN $2::uuid ELSE $3 END, (n > 20)::int,
              CASE WHEN n <= 40 THEN 'cancelled' ELSE 'succeeded' END, now() - (10000 - n) * interval '1 second'
       FROM generate_series(1, 10000) AS n`,
      [actor.organisationId, quiet, busy],
    );
    await executor.database.query('ANALYZE executor.runs');
    store = await EventStore.open(storage, { url: executor.database.url, logger: console });
  });
  afterAll(() => store.close());

  it.each([
    ['nothing', {}],
    ['a busy workflow', { workflow: busy }],
    ['a quiet workflow', { workflow: quiet }],
    ['a common status', { status: 'succeeded' }],
    ['a rare status', { status: 'cancelled' }],
    ['workflow and status', { workflow: quiet, status: 'cancelled' }],
    ['test runs', { kind: 'test' }],
  ])('reads few rows, filtered by %s', (_, filter) =>
    store.transaction(async ({ manager }) => {
      const rowsRead = async () => {
        const [{ count }] = await manager.query(
          `SELECT (seq_tup_read + idx_tup_fetch)::int AS count FROM pg_stat_xact_user_tables WHERE relname = 'runs'`,
        );
        return count;
      };
      const before = await rowsRead();
      expect((await findRuns(manager, versions, { actor, limit: 10, ...filter })).items).toHaveLength(10);
      expect((await rowsRead()) - before).toBeLessThan(100);
    }),
  );
});
