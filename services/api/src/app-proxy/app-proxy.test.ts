import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { appChanged, locateApp, Refusal } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { ID, send, startApi } from '../test-support/api.ts';

const APP_ID = 'app-000000000001';

let api, server, seen, target, lookups, url;
async function start(env = {}) {
  api = await startApi({ env });
  const app = { id: APP_ID, name: 'a', organisationId: ID, makerId: ID, keyId: ID, access: 'public', state: 'running' };
  lookups = await api.standIn(locateApp, () =>
    target ? { ...app, target } : Promise.reject(new Refusal('NotFound', 'No.')),
  );
  url = `${api.url}/api/proxy/${APP_ID}/`;
}
const targetAt = (host, more = {}) => ({
  url: `http://${host}:${server.address().port}`,
  isGuarded: false,
  until: null,
  ...more,
});

beforeEach(async () => {
  seen = [];
  server = createServer(({ headers }, response) => {
    seen.push(headers);
    response.writeHead(201, { location: '/new' }).end();
  }).on('upgrade', (_, socket) => {
    socket.on('end', () => socket.destroy()).resume();
    socket.write('HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\nearly');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  target = targetAt('127.0.0.1');
});
afterEach(async () => {
  await api.stop();
  server.close().closeAllConnections();
});

async function openSocket() {
  const [, socket, head] = await once(
    request(url, { headers: { connection: 'upgrade', upgrade: 'websocket' } }).end(),
    'upgrade',
  );
  expect(String(head.length > 0 ? head : await once(socket, 'data'))).toBe('early');
  return socket.resume();
}

it.each(['127.0.0.1', 'localhost'])(
  'puts a target that a user supplied, at %s, behind the egress guard',
  async (host) => {
    await start();
    target = targetAt(host, { isGuarded: true });
    expect(await send(url, {})).toMatchObject({
      status: 502,
      json: { detail: expect.stringContaining('WARREN_EGRESS_ALLOW') },
    });
    expect(seen).toEqual([]);
  },
);

it('reaches a guarded name that is allowed, under the path of the public URL', async () => {
  await start({ WARREN_EGRESS_ALLOW: 'localhost', WARREN_PUBLIC_URL: 'https://warren.example/w' });
  target = targetAt('localhost', { isGuarded: true });
  const prefix = `/w/api/proxy/${APP_ID}`;
  expect((await send(url, {})).headers.location).toBe(`${prefix}/new`);
  expect(seen).toMatchObject([
    { 'x-forwarded-prefix': prefix, 'x-forwarded-host': 'warren.example', 'x-forwarded-proto': 'https' },
  ]);
});

it('asks where an app is once, and again when it changes, and then ends the sockets of one that is gone', async () => {
  await start();
  await Promise.all([send(url, {}), send(url, {})]);
  const closed = once(await openSocket(), 'close');
  expect(lookups).toHaveLength(1);
  target = undefined;
  api.bus.notify(appChanged, { appId: APP_ID });
  await closed;
  expect((await send(url, {})).status).toBe(404);
});

it('does not remember a local run past its lease', async () => {
  await start();
  target.until = new Date().toISOString();
  await send(url, {});
  await send(url, {});
  expect(lookups).toHaveLength(2);
});

it('stops while a WebSocket is open, and logs it as a request', async () => {
  await start();
  await Promise.all([once(await openSocket(), 'close'), api.stop()]);
  await eventually(() => expect(api.logs.join()).toContain('"status":101'));
});
