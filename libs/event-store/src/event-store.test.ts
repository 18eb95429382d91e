import { randomUUID } from 'node:crypto';
import { createDatabase, eventually, startTcpProxy } from '@warren/testing';
import { eventStoreMigrations } from './database/migrations.ts';
import { emptyStream, EventStore, isOutage, VersionConflict } from './index.ts';
import { account, balances, bank, deposit } from './test-support/accounts.ts';

let database;
let stores;

async function open(options = {}, storage = bank) {
  const store = await EventStore.open(storage, { url: database.url, logger: { warn() {} }, ...options });
  stores.push(store);
  return store;
}

function recordingBus() {
  const bus = {
    up: true,
    published: [],
    isReady: () => true,
    async publishEncoded(_contract, body) {
      if (!bus.up) throw new Error('No confirmation');
      bus.published.push(JSON.parse(body));
    },
  };
  return bus;
}

const fresh = () => emptyStream(account, randomUUID());
const balanceOf = async (store, id) => (await store.manager.findOneBy(balances, { accountId: id }))?.balance;

beforeEach(async () => {
  database = await createDatabase();
  stores = [];
});

afterEach(async () => {
  await Promise.all(stores.map((store) => store.close()));
  await database.drop();
});

describe('appending', () => {
  it('stores events, and the read model with them', async () => {
    const store = await open();
    const first = await store.append(account, fresh(), [deposit(1), deposit(2)]);
    await store.append(account, first, [deposit(4)]);

    expect(await store.load(account, first.id)).toMatchObject({ version: 3, state: { balance: 7 } });
    expect(await store.read(account, first.id, { after: 1, limit: 1 })).toEqual([deposit(2)]);
    expect(await balanceOf(store, first.id)).toBe(7);
  });

  it('lets one of many writers at a version win, and stores nothing of the others', async () => {
    const replicas = [await open(), await open()];
    const stream = fresh();
    const results = await Promise.allSettled(
      [1, 2, 3, 4, 5, 6].map((n) => replicas[n % 2].append(account, stream, Array(n).fill(deposit(1)))),
    );

    const winners = results.filter(({ status }) => status === 'fulfilled').map(({ value }) => value);
    expect(winners).toHaveLength(1);
    expect(results.filter(({ reason }) => reason instanceof VersionConflict)).toHaveLength(5);
    expect((await replicas[0].load(account, stream.id)).version).toBe(winners[0].version);
    expect(await balanceOf(replicas[0], stream.id)).toBe(winners[0].version);
    expect(await replicas[0].backlog()).toBe(1);
  });

  it('refuses a version that the stream has not reached', async () => {
    const store = await open();
    await expect(store.append(account, { ...fresh(), version: 3 }, [deposit(1)])).rejects.toThrow(VersionConflict);
  });

  it('shares one commit among concurrent appends', async () => {
    const store = await open();
    await Promise.all(Array.from({ length: 50 }, () => store.append(account, fresh(), [deposit(1)])));

    expect(
      await database.query(
        'SELECT count(*)::int AS events, count(DISTINCT xmin::text)::int AS commits FROM bank.events',
      ),
    ).toEqual([{ events: 50, commits: 1 }]);
  });

  it('fails only the append that the database refuses', async () => {
    const store = await open();
    const results = await Promise.allSettled(
      [1, -1, 2].map((amount) => store.append(account, fresh(), [deposit(amount)])),
    );

    expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    expect(isOutage(results[1].reason)).toBe(false);
  });

  it.each(['x\u0000y', '\ud83d', 'a\nb\r\n"c"\\', 'NULL', { id: 9007199254740993n }])(
    'keeps the value %p',
    async (note) => {
      const store = await open();
      const { id } = await store.append(account, fresh(), [deposit(1, note), deposit(1, note)]);

      expect(await store.read(account, id)).toEqual([deposit(1, note), deposit(1, note)]);
      expect(await balanceOf(store, id)).toBe(2);
    },
  );

  it('decides again after a conflict', async () => {
    const store = await open();
    const id = randomUUID();
    await Promise.all(Array.from({ length: 8 }, () => store.execute(account, id, () => [deposit(1)])));

    expect(await balanceOf(store, id)).toBe(8);
  });

  it('reports an outage as one, and works again after it', async () => {
    const proxy = await startTcpProxy(database.url);
    const store = await open({ url: proxy.url });
    const stream = await store.append(account, fresh(), [deposit(1)]);

    await proxy.cut();
    expect(isOutage(await store.append(account, stream, [deposit(1)]).catch((error) => error))).toBe(true);
    expect(isOutage(await store.load(account, stream.id).catch((error) => error))).toBe(true);
    await proxy.restore();

    expect((await eventually(() => store.append(account, stream, [deposit(1)]))).version).toBe(2);
    await stores.pop().close();
    await proxy.close();
  });
});

describe('transactions', () => {
  it('publish only once they have committed', async () => {
    const publisher = recordingBus();
    const store = await open({ publisher });
    const [kept, dropped] = [fresh(), fresh()];

    const rolledBack = store.transaction(async (transaction) => {
      await transaction.append(account, dropped, [deposit(1)]);
      throw new Error('Changed my mind');
    });
    await expect(rolledBack).rejects.toThrow('Changed my mind');
    await store.transaction((transaction) => transaction.append(account, kept, [deposit(1)]));

    expect(publisher.published).toEqual([{ id: kept.id, version: 1 }]);
    expect((await store.load(account, dropped.id)).version).toBe(0);
  });
});

describe('the outbox', () => {
  it('keeps a message until some replica has it confirmed', async () => {
    const [broken, working] = [Object.assign(recordingBus(), { up: false }), recordingBus()];
    const store = await open({ publisher: broken });
    const { id } = await store.append(account, fresh(), [deposit(1)]);
    await stores.pop().close();

    const successor = await open({ publisher: working });
    expect(await successor.backlog()).toBe(1);
    await database.query('UPDATE bank.outbox SET due_at = now()');

    await eventually(async () => expect(await successor.backlog()).toBe(0));
    expect(working.published).toEqual([{ id, version: 1 }]);
  });
});

describe('the schema', () => {
  it('is migrated once when replicas start together', async () => {
    await Promise.all([open(), open(), open(), open()]);
    expect(await database.query('SELECT name FROM bank.migrations')).toHaveLength(eventStoreMigrations.length + 1);
  });

  it('upcasts old events, and refuses ones from a newer release', async () => {
    const inCents = { ...account, upcasts: { Deposited: [(event) => ({ ...event, amount: event.amount * 100 })] } };
    const store = await open();
    const { id } = await store.append(account, fresh(), [deposit(2)]);
    await store.execute(inCents, id, () => [deposit(5)]);

    expect((await store.load(inCents, id)).state.balance).toBe(205);
    await expect(store.load(account, id)).rejects.toThrow('newer release');
  });
});

describe('rebuild', () => {
  it('gives the rows that appending gave, and publishes nothing', async () => {
    const store = await open();
    const streams = await Promise.all(
      Array.from({ length: 600 }, (_, n) => store.append(account, fresh(), [deposit(n), deposit(1), deposit(1)])),
    );
    await store.append(account, streams[0], [{ type: 'Closed' }]);
    const rows = () => database.query('SELECT * FROM bank.balances ORDER BY account_id');
    const before = await rows();
    await database.query(
      `UPDATE bank.balances SET balance = 0; INSERT INTO bank.balances VALUES ('${randomUUID()}', 1)`,
    );

    expect(await store.rebuild()).toEqual({ account: 600 });
    expect(before).toHaveLength(599);
    expect(await rows()).toEqual(before);
    expect(await store.backlog()).toBe(601);
  });
});
