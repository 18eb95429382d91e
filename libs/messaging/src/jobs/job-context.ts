import { BusError } from '../bus-error.ts';
import type { CallOptions, MessageContext } from '../bus.ts';
import { MAX_TIMER_MS } from '../core/limits.ts';

/** What a handler knows of the job besides its request. */
export interface JobContext extends MessageContext {
  /** When the caller stops waiting, if it ever does. */
  readonly deadline: Date | undefined;
  /** Aborts at the deadline, or when the connection that brought the job is lost. */
  readonly signal: AbortSignal;
  /** The same each time that one job is delivered or retried: its `message_id`. */
  readonly idempotencyKey: string | undefined;
  /** Whatever the sender chose to set. */
  readonly requestHeaders: Readonly<Record<string, unknown>>;
}

/** What a driver knows of a request besides its body. */
export interface Arrival extends MessageContext {
  /** In milliseconds since 1970. */
  deadline?: number;
  messageId?: string;
  headers?: Readonly<Record<string, unknown>>;
  lost?: AbortSignal;
}

/** Builds its parts only for a handler that asks. Spreading it passes on `requestId` and nothing else. */
export class RunningJob implements JobContext {
  declare readonly requestId?: string;
  readonly #name: string;
  readonly #arrival: Arrival;
  #signal: AbortSignal | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(name: string, arrival: Arrival) {
    this.#name = name;
    this.#arrival = arrival;
    if (arrival.requestId !== undefined) this.requestId = arrival.requestId;
  }

  get deadline(): Date | undefined {
    const { deadline } = this.#arrival;
    return deadline === undefined ? undefined : new Date(deadline);
  }

  get idempotencyKey(): string | undefined {
    return this.#arrival.messageId;
  }

  get requestHeaders(): Readonly<Record<string, unknown>> {
    return this.#arrival.headers ?? {};
  }

  get signal(): AbortSignal {
    return (this.#signal ??= this.#watch());
  }

  end(): void {
    clearTimeout(this.#timer);
  }

  #watch(): AbortSignal {
    const { deadline = Infinity, lost } = this.#arrival;
    const late = new AbortController();
    const abort = () => late.abort(new BusError('Timeout', `The deadline of ${this.#name} has passed.`));
    const leftMs = deadline - Date.now();
    if (leftMs <= 0) abort();
    else if (leftMs <= MAX_TIMER_MS) this.#timer = setTimeout(abort, leftMs).unref();
    return lost ? AbortSignal.any([late.signal, lost]) : late.signal;
  }
}

/** How a request arrives when it never leaves the process. */
export const arrivalOf = ({ requestId, headers, idempotencyKey }: CallOptions, timeoutMs?: number): Arrival => ({
  requestId,
  headers,
  messageId: idempotencyKey,
  deadline: timeoutMs === undefined ? undefined : Date.now() + timeoutMs,
});
