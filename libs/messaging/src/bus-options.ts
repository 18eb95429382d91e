export interface Codec {
  parse(text: string): unknown;
  stringify(value: unknown): string;
}

/**
 * A pino logger fits. Errors are passed under `err`. For programs, two warnings have a `condition` and a `reason`:
 * `outage` when the broker is lost or blocks, and `held` when a failed message cannot be moved out of its queue.
 */
export interface BusLogger {
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export interface BusOptions {
  /** Reads and writes message bodies. The default is `JSON`. */
  codec?: Codec;
  /** The default is `console`. */
  logger?: BusLogger;
}
