import { startHttpServer } from './http-server.ts';
import { eventually } from './eventually.ts';
import { startTcpProxy } from './tcp-proxy.ts';

let server, proxy;

beforeEach(async () => {
  server = await startHttpServer((request, response) => request.url === '/hang' || response.end(request.body));
  proxy = await startTcpProxy(server.url);
});

afterEach(async () => {
  await proxy.close();
  await server.close();
});

it('carries a request and its answer', async () => {
  const response = await fetch(new URL('/echo?a=1', proxy.url), { method: 'POST', body: 'héllo' });
  expect(await response.text()).toBe('héllo');
  expect(server.requests).toMatchObject([{ method: 'POST', url: '/echo?a=1', body: 'héllo' }]);
});

it('drops open and new connections until it is restored', async () => {
  const hanging = fetch(new URL('/hang', proxy.url));
  await eventually(() => expect(server.requests).toHaveLength(1));
  proxy.cut();
  await expect(hanging).rejects.toThrow('fetch failed');
  await expect(fetch(proxy.url)).rejects.toThrow('fetch failed');
  proxy.restore();
  expect((await fetch(proxy.url)).status).toBe(200);
});

it('keeps the credentials and the path of the target', async () => {
  const other = await startTcpProxy(`amqp://user:secret@127.0.0.1:${new URL(server.url).port}/vhost`);
  await other.close();
  expect(other.url).toMatch(/^amqp:\/\/user:secret@127\.0\.0\.1:\d+\/vhost$/);
});
