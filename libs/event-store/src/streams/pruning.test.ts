import { randomUUID } from 'node:crypto';
import { createDatabase, eventually } from '@warren/testing';
import { emptyStream, EventStore, VersionConflict } from '../index.ts';
import { account, bank, deposit } from '../test-support/accounts.ts';

let database, store;
beforeAll(async () => {
  database = await createDatabase();
  store = await EventStore.open(bank, { url: database.url, logger: { warn() {} } });
});
afterAll(async () => {
  await store.close();
  await database.drop();
});

const opened = () => store.append(account, emptyStream(account, randomUUID()), [deposit(1), deposit(2)]);
const claim = (...streams) =>
  store.prune((pruning) =>
    pruning.claim(
      account,
      streams.map(({ id }) => id),
    ),
  );

it('refuses an append that began while its stream was being deleted, and leaves no part of it', async () => {
  const stream = await opened();
  let appending;
  await store.prune(async (pruning) => {
    await pruning.claim(account, [stream.id]);
    appending = store.append(account, stream, [deposit(4)]).catch((error) => error);
    const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    await eventually(async () => expect(await database.query(waiting)).toHaveLength(1));
    expect(await pruning.deleteStreams(account, [stream.id])).toBe(2);
  });
  expect(await appending).toBeInstanceOf(VersionConflict);
  expect(await store.read(account, stream.id)).toEqual([]);
  expect(await store.transaction((transaction) => transaction.keep(account, stream.id))).toBe(false);
});

it('passes over a stream that is being appended to, is kept, or is missing', async () => {
  const [busy, kept, idle] = await Promise.all([opened(), opened(), opened()]);
  await store.transaction(async (transaction) => {
    await transaction.append(account, busy, [deposit(4)]);
    expect(await transaction.keep(account, kept.id)).toBe(true);
    expect([...(await claim(busy, kept, idle, { id: randomUUID() }))]).toEqual([[idle.id, 2]]);
  });
  expect([...(await claim(busy, kept)).values()]).toEqual([3, 2]);
});
