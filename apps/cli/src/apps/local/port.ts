import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Failure } from '../../failure.ts';
import { reasonOf } from '../../input/read.ts';

/** Returns the port if nothing listens on it, or for 0 any such port. A taken one would put a stranger behind the proxy. */
export async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening').catch((cause: unknown) => {
    throw new Failure(`The app cannot listen on port ${wanted}: ${reasonOf(cause)}.`, { cause });
  });
  const { port } = server.address() as AddressInfo;
  await server[Symbol.asyncDispose]();
  return port;
}
