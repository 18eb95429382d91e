import { startHttpServer } from '@warren/testing';

const valuesOf = (attributes = []) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

/** Receives OTLP as JSON. `env` makes Warren send its spans here. */
export async function startCollector() {
  const server = await startHttpServer((_, response) =>
    response.setHeader('content-type', 'application/json').end('{}'),
  );
  const spansOf = ({ resource, scopeSpans }) =>
    scopeSpans
      .flatMap(({ spans }) => spans)
      .map((span) => ({ ...span, facts: valuesOf(span.attributes), resource: valuesOf(resource.attributes) }));
  const spans = () => server.requests.flatMap(({ body }) => JSON.parse(body).resourceSpans.flatMap(spansOf));
  return {
    ...server,
    env: {
      OTEL_EXPORTER_OTLP_ENDPOINT: server.url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_BSP_SCHEDULE_DELAY: '50',
    },
    spans,
    /** Each span's `path` holds the names of those above it, up to the id of a parent that was not received. */
    trace(traceId) {
      const all = spans().filter((span) => span.traceId === traceId);
      const pathOf = ({ name, parentSpanId }) => {
        const parent = all.find(({ spanId }) => spanId === parentSpanId);
        return `${parent ? pathOf(parent) : (parentSpanId ?? 'root')} > ${name}`;
      };
      return all.map((span) => ({ ...span, path: pathOf(span) }));
    },
  };
}
