import type { Bus } from '@warren/messaging';
import { traceHeaders, tracer, within } from './spans.ts';

function codeOf(error: unknown): string {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === 'string' ? code : 'Internal';
}

/**
 * Continues a trace across RPCs, in a header. An event names its trace in its payload, if it has one, so its handler
 * starts outside any, as it would in another process.
 */
export function traceBus(bus: Bus, service: string): void {
  const active = tracer;
  if (!active) return;
  const call = bus.call.bind(bus);
  const handle = bus.handle.bind(bus);
  const subscribe = bus.subscribe.bind(bus);
  const listen = bus.listen.bind(bus);

  bus.call = (contract, request, options) => {
    const headers = traceHeaders();
    return call(contract, request, headers ? { ...options, headers: { ...options?.headers, ...headers } } : options);
  };
  bus.handle = (contract, handler, options) => {
    const traced: typeof handler = async (request, context) => {
      const parent = context.requestHeaders.traceparent;
      const span =
        typeof parent === 'string'
          ? active.start(contract.routingKey, { kind: 'server', parent, facts: { 'warren.service': service } })
          : undefined;
      try {
        const reply = await within(span, () => handler(request, context));
        span?.end();
        return reply;
      } catch (error) {
        span?.end({ error: codeOf(error) });
        throw error;
      }
    };
    return handle(contract, traced, options);
  };
  bus.subscribe = (contract, group, handler, options) =>
    subscribe(contract, group, (event, context) => within(undefined, () => handler(event, context)), options);
  bus.listen = (contract, handler) =>
    listen(contract, (notice, context) => within(undefined, () => handler(notice, context)));
}
