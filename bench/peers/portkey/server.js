// Portkey's own server with its defaults, held to loopback. It has no setting for that, so Node's sockets are wrapped.
import { Server, Socket } from 'node:net';

const host = '127.0.0.1';
const port = Number(process.env.PORT);

const { listen } = Server.prototype;
Server.prototype.listen = function (...given) {
  const onListening = given.findLast((argument) => typeof argument === 'function');
  return listen.call(this, { host, port }, onListening);
};

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...given) {
  const [target] = given.flat();
  if (target.host !== host) throw new Error(`In this benchmark, Portkey may call only ${host}.`);
  return connect.apply(this, given);
};

process.argv.push('--headless');
await import('@portkey-ai/gateway/build/start-server.js');
