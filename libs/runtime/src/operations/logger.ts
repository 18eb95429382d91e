import type { LoggerService } from '@nestjs/common';
import { destination, type DestinationStream, type Logger, pino, stdTimeFunctions } from 'pino';
import { StartupError } from '../settings.ts';
import { currentTraceparent, traceIdOf, tracer } from '../tracing/spans.ts';

/** Leaves out every other property: a failed query, for one, carries its parameters. */
function describeError(error: unknown, depth = 0): unknown {
  if (typeof error !== 'object' || error === null) return error;
  const { name, code, message, stack, frames, cause } = error as Record<string, unknown>;
  return { name, code, message, stack, frames, cause: depth < 3 ? describeError(cause, depth + 1) : undefined };
}

/** One JSON object a line. Lines are buffered, so that a slow reader does not slow requests. */
export function createLogger(level: string, stream?: DestinationStream): Logger {
  return pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      mixin: () => (tracer ? { traceId: traceIdOf(currentTraceparent()) } : {}),
      serializers: { err: describeError },
    },
    stream ?? destination({ sync: false, maxLength: 16 * 1024 * 1024 }),
  );
}

/** Nest's own messages. Its list of modules and routes is only of use when debugging. */
export const nestLogger = (logger: Logger): LoggerService => ({
  log: (message: unknown) => logger.debug(String(message)),
  warn: (message: unknown) => logger.warn(String(message)),
  error(error: unknown) {
    // It is thrown on to whoever started the service, who shows it without a stack.
    if (error instanceof StartupError) return;
    if (error instanceof Error) logger.error({ err: error });
    else logger.error(String(error));
  },
});
