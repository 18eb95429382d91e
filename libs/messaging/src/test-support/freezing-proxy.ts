import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** After `freeze`, its connections stay open and carry nothing, as when a cable is pulled. */
export async function startFreezingProxy(targetUrl) {
  const url = new URL(targetUrl);
  const target = { host: url.hostname, port: Number(url.port || 5672) };
  const sockets = [];
  let isFrozen = false;
  const forward = (from, to) => from.on('data', (data) => isFrozen || to.write(data)).on('error', () => undefined);
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect(target);
    sockets.push(forward(client, upstream), forward(upstream, client));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${server.address().port}`;
  return {
    url: url.href,
    freeze: () => void (isFrozen = true),
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
