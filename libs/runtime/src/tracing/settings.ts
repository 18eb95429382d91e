import { z } from 'zod';

const endpoint = z.url({ protocol: /^https?$/, error: 'Must be a URL like http://collector:4318' }).optional();
const protocol = z.enum(['http/protobuf', 'http/json'], 'Must be http/protobuf or http/json.').optional();
const count = (fallback: number) => z.coerce.number().int().positive().default(fallback);

const RATIO = 'Must be a number from 0 to 1.';

/** An address turns tracing on. The rest is not read until then, since it may be meant for another program. */
export const isTracingOnSchema = z
  .object({
    OTEL_SDK_DISABLED: z.string().trim().toLowerCase().optional(),
    OTEL_TRACES_EXPORTER: z.string().trim().optional(),
    OTEL_EXPORTER_OTLP_ENDPOINT: z.string().optional(),
    OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: z.string().optional(),
  })
  .transform((env) => {
    if (env.OTEL_SDK_DISABLED === 'true' || env.OTEL_TRACES_EXPORTER === 'none') return false;
    const asked = env.OTEL_TRACES_EXPORTER ?? env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT ?? env.OTEL_EXPORTER_OTLP_ENDPOINT;
    return asked !== undefined;
  });

/** The exporter reads the endpoints, headers, certificates, compression and timeout for itself. */
export const tracingSettingsSchema = z.object({
  OTEL_TRACES_EXPORTER: z.literal('otlp', 'Must be otlp or none.').optional(),
  OTEL_EXPORTER_OTLP_ENDPOINT: endpoint,
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: endpoint,
  OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
  OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: protocol,
  OTEL_TRACES_SAMPLER: z
    .templateLiteral(
      [z.enum(['', 'parentbased_']), z.enum(['always_on', 'always_off', 'traceidratio'])],
      'Must be always_on, always_off or traceidratio, with or without parentbased_ before it.',
    )
    .default('parentbased_always_on'),
  OTEL_TRACES_SAMPLER_ARG: z.coerce.number(RATIO).min(0, RATIO).max(1, RATIO).default(1),
  OTEL_BSP_SCHEDULE_DELAY: count(5000),
  OTEL_BSP_EXPORT_TIMEOUT: count(30_000),
  OTEL_BSP_MAX_EXPORT_BATCH_SIZE: count(512),
  // More than the standard's 2048, so that the spans of the longest loop fit.
  OTEL_BSP_MAX_QUEUE_SIZE: count(16_384),
});
export type TracingSettings = z.output<typeof tracingSettingsSchema>;
