import { randomUUID } from 'node:crypto';
import { createDatabase, eventually } from '@warren/testing';
import { emptyStream, EventStore } from '../index.ts';
import { account, bank, deposit, deposited } from '../test-support/accounts.ts';

let database, store, world;

/** A broker that confirms everything, and loses each message the first `losses` times. */
async function open() {
  const subjectOf = (body) => JSON.parse(body).id;
  const publisher = {
    isReady: () => true,
    async publishEncoded(_contract, body) {
      world.sent.push(subjectOf(body));
      if (world.sent.length > world.losses) world.received.add(subjectOf(body));
    },
  };
  async function missing(subjects) {
    world.questions++;
    if (world.isAway) throw new Error('The consumer is away.');
    return subjects.filter((subject) => !world.received.has(subject));
  }
  const receipts = { routingKey: deposited.routingKey, subjectOf, missing, patienceMs: 0 };
  store = await EventStore.open(bank, { url: database.url, logger: { warn() {} }, publisher, receipts });
}

const announce = async () => (await store.append(account, emptyStream(account, randomUUID()), [deposit(1)])).id;
const kept = () => database.query('SELECT id FROM bank.outbox UNION ALL SELECT id FROM bank.unreceived');
const expectSettled = () => eventually(async () => expect(await kept()).toEqual([]));

beforeEach(async () => {
  world = { sent: [], received: new Set(), losses: 0, questions: 0, isAway: false };
  database = await createDatabase();
  await open();
});
afterEach(async () => {
  await store.close();
  await database.drop();
});

it('sends again the message that the broker lost, and not the one that arrived', async () => {
  world.losses = 1;
  const [lost, arrived] = [await announce(), await announce()];
  await expectSettled();
  expect(world.sent).toEqual([lost, arrived, lost]);
});

it('keeps it through a restart, and sends no copy while the consumer is away', async () => {
  Object.assign(world, { losses: 1, isAway: true });
  const lost = await announce();
  await store.close();
  world.questions = 0;
  await open();
  await eventually(() => expect(world.questions).toBeGreaterThan(1));
  expect([world.sent, await store.backlog()]).toEqual([[lost], 0]);
  expect(await store.backlogAgeSeconds()).toBeGreaterThan(0);
  world.isAway = false;
  await expectSettled();
  expect(await store.backlogAgeSeconds()).toBe(0);
  expect(world.sent).toEqual([lost, lost]);
});

it('stops after five copies of a message that its consumer never takes', async () => {
  world.losses = Infinity;
  await announce();
  await expectSettled();
  expect(world.sent).toHaveLength(6);
});
