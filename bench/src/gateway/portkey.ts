import path from 'node:path';
import { installPeer, startServer } from '../server.ts';
import { type Contender, PROVIDER_KEY } from './workload.ts';

/** It gets none of the caller's environment, which could point it at a proxy, a cache or a collector. */
export async function startPortkey(cleanup: AsyncDisposableStack, baseUrl: string): Promise<Contender> {
  const url = await startServer(cleanup, path.join(installPeer('portkey'), 'server.js'));
  return {
    name: 'Portkey',
    url: `${url}/v1/chat/completions`,
    headers: {
      authorization: `Bearer ${PROVIDER_KEY}`,
      'x-portkey-provider': 'openai',
      'x-portkey-custom-host': baseUrl,
    },
  };
}
