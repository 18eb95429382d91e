import type { IncomingMessage, ServerResponse } from 'node:http';
import { requestIdOf, RUN_ID_HEADER } from '../http/request-id.ts';
import { type Span, tracer } from './spans.ts';

/** The span of one HTTP request. It leaves out the path, which may be all that a caller needs in order to act. */
export function traceRequest(request: IncomingMessage, response: ServerResponse): Span | undefined {
  if (!tracer) return undefined;
  const { method = 'GET', headers } = request;
  const span = tracer.start(method, {
    kind: 'server',
    parent: headers.traceparent?.toString(),
    facts: { 'http.request.method': method, 'warren.request.id': requestIdOf(request) },
  });
  response.on('close', () => {
    const status = response.headersSent ? response.statusCode : undefined;
    span.add({ 'http.response.status_code': status, 'warren.run.id': response.getHeader(RUN_ID_HEADER)?.toString() });
    span.end({ error: status !== undefined && status >= 500 ? String(status) : undefined });
  });
  return span;
}
