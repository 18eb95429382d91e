import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import { readBytes } from './read-bytes.ts';

const faults = { tooLarge: () => new Error('too large'), hungUp: () => new Error('hung up') };
const server = createServer();
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => server.close().closeAllConnections());

async function begin(start, headers = {}) {
  const client = send({ host: '127.0.0.1', port: server.address().port, method: 'POST', headers });
  client.on('error', () => undefined).write(start);
  const [request, response] = await once(server, 'request');
  return { client, response, read: () => readBytes(request, 4, faults) };
}

it('reads a body of just the limit', async () => {
  const { client, read } = await begin('ab');
  client.end('cd');
  expect(String(await read())).toBe('abcd');
});

it.each([
  ['a', { 'content-length': 5 }],
  ['abcde', {}],
])('refuses %s with %j before its end, and can still answer', async (start, headers) => {
  const { client, response, read } = await begin(start, headers);
  await expect(read()).rejects.toThrow('too large');
  response.writeHead(413).end();
  expect((await once(client, 'response'))[0].statusCode).toBe(413);
});

it('gives up on a client that hangs up, or has done so', async () => {
  const { client, read } = await begin('a');
  const reading = read();
  client.destroy();
  await expect(reading).rejects.toThrow('hung up');
  await expect(read()).rejects.toThrow('hung up');
});
