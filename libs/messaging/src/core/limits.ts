import { BusError } from '../bus-error.ts';

export const MIB = 1024 * 1024;
export const DEFAULT_TIMEOUT_MS = 10_000;
export const DEFAULT_CONCURRENCY = 64;

/** RabbitMQ 4 closes the channel on a message over 16 MiB. Both drivers refuse at the same size. */
export const MAX_MESSAGE_BYTES = 15 * MIB;

/** A timer set for longer fires at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** How long to wait for a reply. One whose time has run out already fails with `Timeout`, as any other does. */
export function timeoutOf({ timeoutMs = DEFAULT_TIMEOUT_MS }: { timeoutMs?: number }): number {
  if (Number.isNaN(timeoutMs)) throw new RangeError('timeoutMs must be a number.');
  return Math.max(0, Math.min(timeoutMs, MAX_TIMER_MS));
}

export function assertFits(routingKey: string, body: string): void {
  // A UTF-16 unit takes three bytes at most, so an ordinary body is never scanned.
  if (body.length * 3 <= MAX_MESSAGE_BYTES || Buffer.byteLength(body) <= MAX_MESSAGE_BYTES) return;
  throw new BusError('TooLarge', `A message for ${routingKey} may be ${MAX_MESSAGE_BYTES / MIB} MiB at most.`);
}
