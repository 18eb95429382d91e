import { once } from 'node:events';
import { connect, isIP, type LookupFunction, type Socket } from 'node:net';
import type { Egress } from './egress.ts';

/** Dials only what the guard permits. The signal ends the attempt, but not the socket that comes of it. */
export async function dial(
  egress: Pick<Egress, 'resolve'>,
  { host, port }: { host: string; port: number },
  signal: AbortSignal,
): Promise<Socket> {
  // A socket makes no lookup for a literal address.
  if (isIP(host)) await egress.resolve(host);
  const lookup: LookupFunction = (name, _options, done) => {
    egress.resolve(name).then(
      (addresses) => done(null, addresses),
      (error: unknown) => done(error as Error, []),
    );
  };
  const socket = connect({ host, port, lookup, autoSelectFamily: true, noDelay: true, keepAlive: true });
  // An error that comes between two of its users must not end the process.
  socket.on('error', () => undefined);
  try {
    await once(socket, 'connect', { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}
