import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterTest } from './listeners.ts';

/** Stands before a plain IMAP port, to watch the commands and stage faults. */
export async function startImapProxy(targetPort) {
  const proxy = {
    port: 0,
    clients: new Set(),
    commands: [],
    /** While it is set nothing passes, and nothing is closed. A connection that met it stays dead. */
    isSilent: false,
    /** Gets each command and its client, and returns true to keep it from the server. */
    intercept: (_command, _client) => false,
    rewrite: (reply) => reply,
    dropAll: () => proxy.clients.forEach((client) => client.destroy()),
  };
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: '127.0.0.1', port: targetPort, noDelay: true });
    let isDead = false;
    const passes = () => !(isDead ||= proxy.isSilent);
    proxy.clients.add(client);
    for (const socket of [client, upstream]) socket.setEncoding('latin1').on('error', () => undefined);
    client.on('data', (command) => {
      proxy.commands.push(command.trim());
      if (passes() && !proxy.intercept(command, client)) upstream.write(command, 'latin1');
    });
    upstream.on('data', (reply) => passes() && client.write(proxy.rewrite(reply), 'latin1'));
    upstream.on('close', () => passes() && client.end());
    client.on('close', () => {
      proxy.clients.delete(client);
      upstream.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.port = server.address().port;
  afterTest(() => {
    server.close();
    proxy.dropAll();
  });
  return proxy;
}
