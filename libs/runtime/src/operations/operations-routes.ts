import type { ServerResponse } from 'node:http';
import type { Registry } from 'prom-client';
import type { Purpose } from './readiness.ts';

export type OperationsRoutes = ReadonlyMap<string, (response: ServerResponse) => Promise<void> | void>;

function send(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
}

const sendJson = (response: ServerResponse, status: number, body: object) =>
  send(response, status, 'application/json', JSON.stringify(body));

/** These need no key, so they name no organisation, workflow or address. */
export function operationsRoutes(
  failing: (purpose: Purpose) => Promise<string[]>,
  registry: Registry,
): OperationsRoutes {
  const readyFor = (purpose: Purpose) => async (response: ServerResponse) => {
    const names = await failing(purpose);
    if (names.length === 0) sendJson(response, 200, { status: 'ready' });
    else sendJson(response, 503, { status: 'not ready', failing: names });
  };
  return new Map(
    Object.entries({
      '/healthz': (response: ServerResponse) => sendJson(response, 200, { status: 'alive' }),
      '/readyz': readyFor('every route'),
      '/readyz/traffic': readyFor('traffic'),
      '/metrics': async (response: ServerResponse) =>
        send(response, 200, registry.contentType, await registry.metrics()),
    }),
  );
}
