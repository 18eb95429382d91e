import type { Logger } from 'pino';
import { type Env, readSettings } from '../settings.ts';
import { isTracingOnSchema, type TracingSettings, tracingSettingsSchema } from './settings.ts';
import { useTracer } from './spans.ts';

/** Gives nothing while tracing is off. */
export const readTracingSettings = (env: Env): TracingSettings | undefined =>
  readSettings(isTracingOnSchema, env) ? readSettings(tracingSettingsSchema, env) : undefined;

/** Only a process that traces loads the SDK. */
export async function startTracing(name: string, env: Env, logger: Logger): Promise<AsyncDisposable | undefined> {
  const settings = readTracingSettings(env);
  if (!settings) return undefined;
  const { OtlpTracer } = await import('./otlp-tracer.ts');
  const tracer = new OtlpTracer(name, settings, logger);
  useTracer(tracer);
  return {
    [Symbol.asyncDispose]() {
      useTracer(undefined);
      return tracer.stop();
    },
  };
}
