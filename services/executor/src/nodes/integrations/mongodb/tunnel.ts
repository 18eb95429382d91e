import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket, SocketAddress } from 'node:net';
import { CONNECT_MS, dial, type Endpoint, type Guard } from '../network.ts';

const HOST = '127.0.0.1';
const USERNAME = 'warren';
const [IPV4, NAME] = [1, 3];
const ASK_FOR_LOGIN = Buffer.of(5, 2);
const LOGGED_IN = Buffer.of(1, 0);
const connectReply = (status: number) => Buffer.of(5, status, 0, IPV4, 0, 0, 0, 0, 0, 0);

/** Reads a SOCKS5 client's greeting, login and request (RFC 1928 and 1929). */
async function readRequest(client: Socket, password: string, signal: AbortSignal): Promise<Endpoint> {
  async function read(length: number): Promise<Buffer> {
    for (;;) {
      const bytes = client.read(length) as Buffer | null;
      if (bytes) return bytes;
      // The driver sends each message whole, and a wait for the rest of one would wake at once, again and again.
      if (client.readableLength > 0) throw new Error('This is not the driver.');
      await once(client, 'readable', { signal });
    }
  }
  const readCounted = async () => read((await read(1)).readUInt8());

  await read(1);
  await readCounted();
  client.write(ASK_FOR_LOGIN);
  await read(1);
  await readCounted();
  if (String(await readCounted()) !== password) throw new Error('This is not the driver.');
  client.write(LOGGED_IN);

  const kind = (await read(4)).readUInt8(3);
  const ipv6Of = (bytes: Buffer) =>
    new SocketAddress({ family: 'ipv6', address: bytes.toString('hex').replace(/(.{4})(?!$)/g, '$1:') }).address;
  const host =
    kind === NAME ? String(await readCounted()) : kind === IPV4 ? (await read(4)).join('.') : ipv6Of(await read(16));
  return { host, port: (await read(2)).readUInt16BE() };
}

/**
 * A SOCKS5 proxy on loopback for one client. The driver finds servers by itself, in SRV records and in a replica set's
 * answers, and asks no `lookup` about one that is a literal address or a socket file. A proxy sees every one of them.
 */
export class Tunnel {
  /** Why a server could last not be reached. The driver learns only that it could not. */
  lastFailure: unknown;
  private readonly password = randomBytes(16).toString('hex');
  private readonly closed = new AbortController();
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (client) => {
    this.relay(this.track(client)).catch(() => client.destroy());
  });

  constructor(private readonly egress: Guard) {}

  /** Gives the driver's options. */
  async listen() {
    await once(this.server.listen(0, HOST), 'listening');
    const { port } = this.server.address() as AddressInfo;
    return { proxyHost: HOST, proxyPort: port, proxyUsername: USERNAME, proxyPassword: this.password };
  }

  close(): void {
    this.closed.abort();
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private async relay(client: Socket): Promise<void> {
    const signal = AbortSignal.any([this.closed.signal, AbortSignal.timeout(CONNECT_MS)]);
    const endpoint = await readRequest(client, this.password, signal);
    try {
      const server = this.track(await dial(this.egress, endpoint, signal));
      client.write(connectReply(0));
      client.on('close', () => server.destroy()).pipe(server);
      server.on('error', () => client.destroy()).pipe(client);
      if (client.destroyed) server.destroy();
    } catch (error) {
      this.lastFailure = error;
      client.end(connectReply(1));
    }
  }

  private track(socket: Socket): Socket {
    this.sockets.add(socket);
    return socket.on('error', () => undefined).on('close', () => this.sockets.delete(socket));
  }
}
