import { freePort, startHttpServer } from '@warren/testing';
import { createLogger } from '../operations/logger.ts';
import { currentTraceparent, traceFiring, tracer, within } from './spans.ts';
import { readTracingSettings, startTracing } from './start-tracing.ts';

const ENDPOINT = 'OTEL_EXPORTER_OTLP_ENDPOINT';

/** The exporter reads the process's own environment. */
async function traced(url, env, work) {
  const lines = [];
  Object.assign(process.env, { [ENDPOINT]: url }, env);
  const tracing = await startTracing(
    'warren',
    { [ENDPOINT]: url, ...env },
    createLogger('info', { write: (line) => lines.push(line) }),
  );
  try {
    await work();
  } finally {
    await tracing[Symbol.asyncDispose]();
    for (const name of [ENDPOINT, ...Object.keys(env)]) Reflect.deleteProperty(process.env, name);
  }
  return lines.join('');
}

it.each([
  {},
  { [ENDPOINT]: '', OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' },
  { [ENDPOINT]: 'http://collector', OTEL_SDK_DISABLED: 'TRUE' },
  { [ENDPOINT]: 'http://collector', OTEL_TRACES_EXPORTER: 'none' },
])('is off with %j', (env) => {
  expect(readTracingSettings(env)).toBeUndefined();
});

it.each([
  ['OTEL_EXPORTER_OTLP_PROTOCOL', 'grpc'],
  ['OTEL_TRACES_SAMPLER', 'xray'],
  ['OTEL_TRACES_SAMPLER_ARG', '50'],
])('refuses %s=%s', (name, value) => {
  expect(() => readTracingSettings({ [ENDPOINT]: 'http://collector', [name]: value })).toThrow(`${name}: Must be`);
});

it('sends what is left when it stops, as protobuf', async () => {
  const collector = await startHttpServer();
  let traceparent;
  await traced(
    collector.url,
    { OTEL_SERVICE_NAME: 'renamed' },
    () => (traceparent = traceFiring('rss', 'workflow', 'run')),
  );
  await collector.close();
  expect(collector.requests).toMatchObject([
    { url: '/v1/traces', headers: { 'content-type': 'application/x-protobuf' } },
  ]);
  expect(collector.requests[0].body).toContain('renamed');
  expect(collector.requests[0].rawBody.toString('hex')).toContain(traceparent.split('-')[1]);
});

it('logs that a collector refuses, and stops all the same', async () => {
  const collector = await startHttpServer((_, response) => response.writeHead(401).end());
  const logs = await traced(collector.url, {}, () => traceFiring('rss', 'workflow', 'run'));
  await collector.close();
  expect(logs).toContain('Could not export spans');
});

it("can overrule a sender's wish to be sampled, and forgets a span that has ended", async () => {
  const env = { OTEL_TRACES_SAMPLER: 'traceidratio', OTEL_TRACES_SAMPLER_ARG: '0' };
  await traced(`http://127.0.0.1:${await freePort()}`, env, () => {
    const span = tracer.start('request', { parent: `00-${'a'.repeat(32)}-${'b'.repeat(16)}-01` });
    within(span, () => {
      expect(currentTraceparent()).toMatch(/^00-a{32}-\w{16}-00$/);
      span.end();
      expect(currentTraceparent()).toBeUndefined();
    });
  });
});
