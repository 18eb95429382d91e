import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { connectionsToAccept } from './accept-queue.ts';

it('lets work wait until the connections that had come are accepted, and no longer', async () => {
  const accepted = [];
  const server = createServer((socket) => accepted.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const clients = Array.from({ length: 30 }, () => connect(server.address().port, '127.0.0.1'));
  try {
    await once(server, 'connection');
    expect(connectionsToAccept()).toBeUndefined();
    while (accepted.length < 4) await once(server, 'connection');
    await connectionsToAccept();
    expect([accepted.length, connectionsToAccept()]).toEqual([30, undefined]);
  } finally {
    for (const socket of [...clients, ...accepted]) socket.destroy();
    server.close();
  }
});
