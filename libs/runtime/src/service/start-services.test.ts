import { once } from 'node:events';
import { connect } from 'node:net';
import { Controller, Get, Module, Param } from '@nestjs/common';
import { configChanged, Refusal, resolveEnvironment } from '@warren/contracts';
import { deleteNamespace, InProcessBroker } from '@warren/messaging';
import { brokerUrl, createDatabase, describeWithBroker, eventually, startTcpProxy } from '@warren/testing';
import { EnvironmentCache, HttpHost, startServices } from '../index.ts';

@Controller()
class Failures {
  @Get('/fail/:how')
  fail(@Param('how') how) {
    if (how === 'openly') throw new Refusal('Conflict', 'It is taken.', [{ field: 'name', message: 'Taken.' }]);
    throw Object.assign(new Error('The query failed'), { parameters: ['hunter2'] });
  }
}

@Module({ controllers: [Failures] })
class SampleModule {}

const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

async function start({ env = {}, broker = new InProcessBroker(), ...definition } = {}) {
  const lines = [];
  const logs = { write: (line) => lines.push(JSON.parse(line)) };
  const service = { name: 'api', module: SampleModule, ...definition };
  const running = await startServices([service], { env: { PORT: '0', ...env }, broker, logs });
  cleanups.push(running.stop);
  return { ...running, lines, get: (path, headers?) => fetch(running.url + path, { headers }) };
}

it('answers refusals, unknown routes and faulty URLs as problems', async () => {
  const { get } = await start();
  const refused = await get('/fail/openly');
  expect(refused.headers.get('content-type')).toBe('application/problem+json');
  expect(await refused.json()).toMatchObject({ status: 409, detail: 'It is taken.', errors: [{ field: 'name' }] });
  expect(await (await get('/nowhere')).json()).toMatchObject({ status: 404, title: 'Not Found' });
  expect(await (await get('/fail/%zz')).json()).toMatchObject({ status: 400, title: 'Bad Request' });
});

it('logs an unexpected error under the request id, without the query or what the error carries', async () => {
  const { get, lines } = await start();
  const response = await get('/fail/badly?token=hunter2', { 'x-request-id': 'mine-1' });
  expect(await response.json()).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
  await eventually(() =>
    expect(lines).toMatchObject([
      { level: 'error', requestId: 'mine-1', err: { message: 'The query failed' } },
      { level: 'info', requestId: 'mine-1', path: '/fail/badly', status: 500 },
    ]),
  );
  expect(JSON.stringify(lines)).not.toContain('hunter2');
  expect(await (await get('/metrics')).text()).toContain('warren_http_request_duration_seconds_count{status="500"} 1');
});

it('refuses requests past twice WARREN_MAX_REQUESTS, and still answers probes', async () => {
  const { get, appOf } = await start({ env: { WARREN_MAX_REQUESTS: '1' } });
  const held = [];
  appOf('api')
    .get(HttpHost)
    .divert(({ url }, response) => url === '/held' && held.push(response) > 0);
  const waiting = [get('/held'), get('/held')];
  await eventually(() => expect(held).toHaveLength(2));
  const refused = await get('/nowhere');
  expect([refused.status, refused.headers.has('retry-after')]).toEqual([503, true]);
  expect((await get('/readyz')).status).toBe(200);
  expect(await (await get('/metrics')).text()).toContain('warren_overload_refusals_total{limit="process"} 1');
  for (const response of held) response.end();
  await Promise.all(waiting);
  await eventually(async () => expect((await get('/nowhere')).status).toBe(404));
});

it.each(['GET /held HTTP/1.1\r\nconnection: upgrade\r\nupgrade: websocket', 'CONNECT warren:80 HTTP/1.1'])(
  'hangs up on %j behind unanswered requests, and frees their room',
  async (last) => {
    const { get, url, appOf } = await start({ env: { WARREN_MAX_REQUESTS: '1' } });
    appOf('api')
      .get(HttpHost)
      .divert((request) => request.url === '/held');
    const requests = [...Array(4).fill('GET /held HTTP/1.1'), last];
    const socket = connect(Number(new URL(url).port), '127.0.0.1').resume();
    socket.write(requests.map((head) => `${head}\r\nhost: warren\r\n\r\n`).join(''));
    await once(socket, 'close');
    await eventually(async () => expect((await get('/nowhere')).status).toBe(404));
  },
);

it('is alive but not ready while its database or a service that it needs is away', async () => {
  const database = await createDatabase();
  const proxy = await startTcpProxy(database.url);
  cleanups.push(database.drop, proxy.close);
  const broker = new InProcessBroker();
  const api = await start({ broker, needs: ['config'] });
  const failing = async ({ get }) => (await (await get('/readyz')).json()).failing;
  expect(await failing(api)).toEqual(['config']);

  const storage = { schema: 'config', streams: [], migrations: [] };
  const config = await start({ broker, name: 'config', storage, env: { DATABASE_URL: proxy.url } });
  expect((await api.get('/readyz')).status).toBe(200);
  proxy.cut();
  expect([await failing(config), await failing(api)]).toEqual([['database'], ['config']]);
  expect((await config.get('/healthz')).status).toBe(200);
  expect([(await config.get('/readyz/traffic')).status, (await api.get('/readyz/traffic')).status]).toEqual([503, 200]);
  proxy.restore();
  await eventually(async () => expect((await api.get('/readyz')).status).toBe(200));
});

describeWithBroker('with RabbitMQ', () => {
  it('wants traffic from when it first reaches the broker, and still while the broker is away', async () => {
    const proxy = await startTcpProxy(brokerUrl());
    const namespace = `test-${crypto.randomUUID()}`;
    cleanups.push(() => deleteNamespace(brokerUrl(), namespace), proxy.close);
    proxy.cut();
    const { get } = await start({ env: { AMQP_URL: proxy.url, WARREN_BUS_NAMESPACE: namespace } });
    const statuses = async () => [(await get('/readyz')).status, (await get('/readyz/traffic')).status];
    expect(await statuses()).toEqual([503, 503]);
    proxy.restore();
    await eventually(async () => expect(await statuses()).toEqual([200, 200]));
    proxy.cut();
    await eventually(async () => expect(await statuses()).toEqual([503, 200]));
  });
});

it('serves on while it drains, and ends each connection with its answer', async () => {
  const { get, stop, appOf } = await start({ env: { WARREN_DRAIN_SECONDS: '3' } });
  const arrived = Promise.withResolvers();
  appOf('api')
    .get(HttpHost)
    .divert(({ url }, response) => url === '/slow' && (arrived.resolve(response), true));
  expect((await get('/nowhere')).headers.get('connection')).toBe('keep-alive');
  const slow = get('/slow');
  const underWay = await arrived.promise;

  const stopped = stop();
  underWay.end();
  const answers = [await slow, await get('/nowhere')];
  expect(answers.map(({ status, headers }) => `${status} ${headers.get('connection')}`)).toEqual([
    '200 close',
    '404 close',
  ]);
  expect(await (await get('/readyz/traffic')).json()).toMatchObject({ failing: ['stopping'] });
  await stopped;
  await expect(get('/healthz')).rejects.toThrow('fetch failed');
});

it('names every faulty setting, and a port that is taken', async () => {
  const faulty = start({ env: { PORT: 'http', AMQP_URL: 'user:hunter2@host' } });
  await expect(faulty).rejects.toThrow(/^PORT: .*\nAMQP_URL: (?!.*hunter2)/);
  const { port } = new URL((await start()).url);
  await expect(start({ env: { PORT: port } })).rejects.toThrow('the port is in use');
});

it('caches an environment until config says that it changed', async () => {
  const broker = new InProcessBroker();
  const config = broker.connect();
  const organisationId = crypto.randomUUID();
  let calls = 0;
  await config.handle(resolveEnvironment, () => ({ secrets: { TOKEN: `v${++calls}` }, vars: {} }));
  const cache = (await start({ broker })).appOf('api').get(EnvironmentCache);
  const token = async () => (await cache.get(organisationId, ['TOKEN'])).secrets.TOKEN;

  expect([...(await Promise.all([token(), token()])), await token()]).toEqual(['v1', 'v1', 'v1']);
  config.notify(configChanged, { organisationId });
  await eventually(async () => expect(await token()).toBe('v2'));
});
