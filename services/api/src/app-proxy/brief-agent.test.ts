import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { text } from 'node:stream/consumers';
import { eventually } from '@warren/testing';
import { BriefAgent } from './brief-agent.ts';

let server, agent;
beforeEach(async () => {
  server = createServer({ keepAliveTimeout: 0 }, ({ url, socket }, response) => {
    if (url !== '/held') response.end(String(socket.remotePort));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  agent = new BriefAgent();
});
afterEach(() => server.close().closeAllConnections());

async function ask(path = '/') {
  const [response] = await once(get({ host: '127.0.0.1', port: server.address().port, path, agent }), 'response');
  return text(response);
}

it('reuses a connection, but leaves it however busy it is', async () => {
  const first = await ask();
  expect(await ask()).toBe(first);
  await eventually(async () => expect(await ask()).not.toBe(first));
});

it('ends an idle connection, and none that waits for its answer', async () => {
  await ask();
  const answer = ask('/held');
  const [, held] = await once(server, 'request');
  const connected = once(server, 'connection');
  await ask();
  await once((await connected)[0], 'close');
  held.end('late');
  expect(await answer).toBe('late');
});

it('sends nothing into a connection that it has just ended', async () => {
  await Promise.all([ask(), ask()]);
  const [free] = Object.values(agent.freeSockets);
  expect(free).toHaveLength(2);
  free[1].emit('timeout');
  expect(await Promise.all([ask(), ask()])).toHaveLength(2);
});
