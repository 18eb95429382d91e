import type { OutgoingHttpHeaders } from 'node:http';
import { type Fault, invalidInput, type Problem } from '@warren/contracts';
import { problem } from '@warren/runtime';

/** A refused delivery. The `message` is for the owner's log, and `problem` is all that the sender is told. */
export class Rejection extends Error {
  override readonly name = 'Rejection';

  constructor(
    reason: string,
    readonly problem: Problem,
    readonly headers: OutgoingHttpHeaders = {},
  ) {
    super(reason);
  }
}

/** The sender learns the status alone. */
export const rejectQuietly = (status: number, reason: string, headers?: OutgoingHttpHeaders) =>
  new Rejection(reason, problem(status), headers);

/** The sender learns the reason too. */
export const rejectOpenly = (status: number, code: string, reason: string, headers?: OutgoingHttpHeaders) =>
  new Rejection(reason, problem(status, { code, detail: reason }), headers);

export function rejectInput(faults: Fault[]): Rejection {
  const { code, message } = invalidInput(faults);
  return new Rejection(message, problem(400, { code, detail: message, errors: faults }));
}

export const rejectAsTooMany = (reason: string, retryAfterSeconds: number) =>
  rejectOpenly(429, 'RateLimited', reason, { 'retry-after': String(Math.max(1, Math.ceil(retryAfterSeconds))) });

/** The fault is the owner's or a third party's, so the sender should try again. */
export const rejectForNow = (reason: string) =>
  new Rejection(reason, problem(503, { code: 'Unavailable', detail: 'The trigger cannot take deliveries now.' }));
