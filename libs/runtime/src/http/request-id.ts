import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const REQUEST_ID_HEADER = 'x-request-id';
/** A response that has this header is logged with its run. */
export const RUN_ID_HEADER = 'x-warren-run-id';

const requestId = Symbol('request id');

/** The caller's own id if it is harmless in a log, and else a new one. It is the same every time for one request. */
export function requestIdOf(request: IncomingMessage & { [requestId]?: string }): string {
  const given = request.headers[REQUEST_ID_HEADER];
  return (request[requestId] ??= typeof given === 'string' && /^[\w.:=-]{1,128}$/.test(given) ? given : randomUUID());
}
