import { connect, createServer, type Socket } from 'node:net';
import { listen } from './ports.ts';

export interface TcpProxy {
  /** The target's URL, with the proxy's host and port. */
  url: string;
  /** Drops every connection, and each new one until `restore`. */
  cut(): void;
  restore(): void;
  /** For a server that has come back on another port. */
  retarget(port: number): void;
  close(): Promise<void>;
}

const DEFAULT_PORTS: Record<string, number> = { 'amqp:': 5672, 'postgres:': 5432, 'postgresql:': 5432, 'http:': 80 };

/** Stands between a client and a shared server, so that a test can stage an outage without stopping the server. */
export async function startTcpProxy(targetUrl: string): Promise<TcpProxy> {
  const url = new URL(targetUrl);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const firstPort = url.port ? Number(url.port) : DEFAULT_PORTS[url.protocol];
  if (firstPort === undefined) throw new Error(`A ${url.protocol} URL needs a port to be proxied.`);
  let port = firstPort;

  const sockets = new Set<Socket>();
  let isCut = false;

  function forward(from: Socket, to: Socket): void {
    sockets.add(from);
    from.on('error', () => to.destroy()).on('close', () => sockets.delete(from));
    from.pipe(to);
  }

  function cut(): void {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  }

  const server = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    if (isCut) {
      client.destroy();
      return;
    }
    const upstream = connect({ host, port, noDelay: true, allowHalfOpen: true });
    forward(client, upstream);
    forward(upstream, client);
  });
  url.host = `127.0.0.1:${await listen(server)}`;

  return {
    url: url.href,
    cut,
    restore() {
      isCut = false;
    },
    retarget(next) {
      port = next;
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        cut();
      }),
  };
}
