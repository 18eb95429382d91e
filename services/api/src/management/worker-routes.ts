import * as rpc from '@warren/contracts';
import { type Route, route } from './route.ts';

/** An organisation's first credential waits for the broker to make its virtual host. */
const BROKER_TIMEOUT_MS = 30_000;

export const workerRoutesByTag: Record<string, Route[]> = {
  Workers: [
    route('GET /workers/credentials', rpc.listWorkerCredentials, {
      id: 'listWorkerCredentials',
      summary: "List the workers' logins to the broker, oldest first.",
    }),
    route('POST /workers/credentials', rpc.createWorkerCredential, {
      id: 'createWorkerCredential',
      summary: "Make a login to the organisation's virtual host, and show it once.",
      status: 201,
      timeoutMs: BROKER_TIMEOUT_MS,
    }),
    route('DELETE /workers/credentials/{credentialId}', rpc.revokeWorkerCredential, {
      id: 'revokeWorkerCredential',
      summary: 'Revoke a login, and close its connections.',
      timeoutMs: BROKER_TIMEOUT_MS,
    }),
  ],
};
