import { once } from 'node:events';
import { connect as dial, createServer } from 'node:net';
import { createDatabase } from '@warren/testing';
import { EventStore, isOutage } from '../index.ts';
import { bank } from '../test-support/accounts.ts';

const READY = Buffer.from('Z\0\0\0\x05I');
const fields = 'SFATAL\0C57P01\0Mterminating connection\0\0';
const GOODBYE = Buffer.concat([Buffer.from([0x45, 0, 0, 0, fields.length + 4]), Buffer.from(fields)]);

it('outlives a server that welcomes a connection and ends it in the same packet', async () => {
  await using cleanup = new AsyncDisposableStack();
  const database = cleanup.adopt(await createDatabase(), (created) => created.drop());
  const url = new URL(database.url);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  let isDying = false;
  const proxy = createServer((client) => {
    const isDoomed = isDying;
    const server = dial(target).on('error', () => client.destroy());
    client.on('error', () => server.destroy()).pipe(server);
    server.on('end', () => client.end());
    server.on('data', (chunk) => {
      if (isDoomed && chunk.subarray(-READY.length).equals(READY)) client.end(Buffer.concat([chunk, GOODBYE]));
      else client.write(chunk);
    });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  cleanup.defer(() => void proxy.close());
  url.host = `127.0.0.1:${proxy.address().port}`;
  const store = await EventStore.open(bank, { url: url.href, logger: { warn() {} } });
  cleanup.defer(() => store.close());

  isDying = true;
  // The transaction has the pool's only connection, so the query needs a new one.
  const error = await store.transaction(() => store.manager.query('SELECT 1').catch((thrown) => thrown));
  expect(isOutage(error)).toBe(true);
  isDying = false;
  expect(await store.manager.query('SELECT 1 AS one')).toEqual([{ one: 1 }]);
});
