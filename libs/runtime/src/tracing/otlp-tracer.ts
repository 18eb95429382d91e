import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT_CONTEXT, type Span as SdkSpan, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { parseTraceParent, setGlobalErrorHandler } from '@opentelemetry/core';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import {
  defaultResource,
  detectResources,
  resourceAttributesEnvDetector,
  resourceFromAttributes,
  serviceNameEnvDetector,
} from '@opentelemetry/resources';
import {
  AlwaysOffSampler,
  AlwaysOnSampler,
  BatchSpanProcessor,
  ParentBasedSampler,
  RandomIdGenerator,
  type Sampler,
  TraceIdRatioBasedSampler,
  TracerProvider,
} from '@opentelemetry/sdk-trace';
import type { Logger } from 'pino';
import type { TracingSettings } from './settings.ts';
import type { Span, SpanFacts, SpanStart, Tracer } from './spans.ts';

/** A collector that is away must not hold up a shutdown. */
const FLUSH_WITHIN_MS = 3000;

const KINDS = {
  server: SpanKind.SERVER,
  client: SpanKind.CLIENT,
  producer: SpanKind.PRODUCER,
  consumer: SpanKind.CONSUMER,
};

function samplerOf({ OTEL_TRACES_SAMPLER: name, OTEL_TRACES_SAMPLER_ARG: ratio }: TracingSettings): Sampler {
  const fixed = name.endsWith('always_on') ? new AlwaysOnSampler() : new AlwaysOffSampler();
  const root = name.endsWith('traceidratio') ? new TraceIdRatioBasedSampler(ratio) : fixed;
  return name.startsWith('parentbased_') ? new ParentBasedSampler({ root }) : root;
}

function processorOf(settings: TracingSettings): BatchSpanProcessor {
  const protocol = settings.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL ?? settings.OTEL_EXPORTER_OTLP_PROTOCOL;
  return new BatchSpanProcessor({
    exporter: protocol === 'http/json' ? new JsonExporter() : new ProtobufExporter(),
    scheduledDelayMillis: settings.OTEL_BSP_SCHEDULE_DELAY,
    exportTimeoutMillis: settings.OTEL_BSP_EXPORT_TIMEOUT,
    maxExportBatchSize: settings.OTEL_BSP_MAX_EXPORT_BATCH_SIZE,
    maxQueueSize: settings.OTEL_BSP_MAX_QUEUE_SIZE,
  });
}

class OtlpSpan implements Span {
  readonly traceparent: string;
  hasEnded = false;

  constructor(private readonly span: SdkSpan) {
    const { traceId, spanId, traceFlags } = span.spanContext();
    this.traceparent = `00-${traceId}-${spanId}-${traceFlags.toString(16).padStart(2, '0')}`;
  }

  add(facts: SpanFacts): void {
    for (const [name, value] of Object.entries(facts)) if (value !== undefined) this.span.setAttribute(name, value);
  }

  end({ error, at }: Parameters<Span['end']>[0] = {}): void {
    this.hasEnded = true;
    if (error !== undefined) this.span.setAttribute('error.type', error).setStatus({ code: SpanStatusCode.ERROR });
    this.span.end(at);
  }
}

/** The OpenTelemetry SDK. It is not registered globally, so no library adds spans with contents of its own choice. */
export class OtlpTracer implements Tracer {
  private readonly provider: TracerProvider;
  private chosenId?: string;

  constructor(
    serviceName: string,
    settings: TracingSettings,
    private readonly logger: Logger,
  ) {
    const own = { 'service.name': serviceName, 'service.instance.id': randomUUID(), 'host.name': hostname() };
    const random = new RandomIdGenerator();
    this.provider = new TracerProvider({
      resource: defaultResource()
        .merge(resourceFromAttributes(own))
        .merge(detectResources({ detectors: [resourceAttributesEnvDetector, serviceNameEnvDetector] })),
      sampler: samplerOf(settings),
      spanProcessors: [processorOf(settings)],
      spanLimits: { attributeValueLengthLimit: 256 },
      idGenerator: {
        generateTraceId: () => random.generateTraceId(),
        generateSpanId: () => this.chosenId ?? random.generateSpanId(),
      },
    });
    setGlobalErrorHandler(this.report);
  }

  start(name: string, { kind, parent, facts = {}, id, at }: SpanStart): Span {
    const remote = parent === undefined ? null : parseTraceParent(parent);
    const context = remote ? trace.setSpanContext(ROOT_CONTEXT, { ...remote, isRemote: true }) : ROOT_CONTEXT;
    const options = { kind: kind && KINDS[kind], startTime: at };
    // The SDK takes a span's id from its generator alone.
    this.chosenId = id;
    const span = new OtlpSpan(this.provider.getTracer('warren').startSpan(name, options, context));
    span.add(facts);
    return span;
  }

  async stop(): Promise<void> {
    await Promise.race([this.provider.shutdown().catch(this.report), sleep(FLUSH_WITHIN_MS, null, { ref: false })]);
  }

  private readonly report = (err: unknown): void => this.logger.warn({ err }, 'Could not export spans');
}
