import { randomUUID } from 'node:crypto';
import { triggerFired } from '@warren/contracts';
import { createDatabase, eventually } from '@warren/testing';
import { openStore } from './open-store.ts';

it('sends the firings that a broker never delivered, once the service runs without one', async () => {
  await using cleanup = new AsyncDisposableStack();
  const database = cleanup.adopt(await createDatabase(), (created) => created.drop());
  const storage = { schema: 'source', migrations: [], streams: [{ readModels: [], publishes: [triggerFired] }] };
  const open = (bus) => openStore(storage, { DATABASE_URL: database.url }, { warn() {} }, bus);
  await (await open()).close();
  await database.query(`INSERT INTO source.unreceived VALUES ($1, 'run', now() + interval '1 hour', 2, 'r', '{}')`, [
    randomUUID(),
  ]);

  const sent = [];
  const bus = { isReady: () => true, publishEncoded: async ({ routingKey }, body) => sent.push([routingKey, body]) };
  cleanup.adopt(await open(bus), (store) => store.close());
  await eventually(() => expect(sent).toEqual([[triggerFired.routingKey, '{}']]));
  expect(await database.query('SELECT FROM source.unreceived')).toEqual([]);
});
