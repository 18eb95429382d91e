import { createHash } from 'node:crypto';
import { STATUS_CODES } from 'node:http';
import { stringifyJson } from '@warren/contracts';
import { EgressError } from '@warren/runtime';
import { ListenerFault } from './listener.ts';

/** Short enough to keep thousands in a cursor. */
export const fingerprintOf = (value: unknown): string =>
  createHash('sha256').update(stringifyJson(value)).digest('base64url').slice(0, 16);

/** A URL as a source. A new password, or a new secret in its query, leaves it the same. */
export function sourceOfUrl(text: string, conceal: (text: string) => string): string {
  const { origin, pathname, search } = new URL(text);
  return origin + pathname + conceal(search);
}

export const statusFault = (subject: string, status: number): ListenerFault =>
  new ListenerFault('HttpError', `${subject} answered ${[status, STATUS_CODES[status]].join(' ').trim()}.`);

export const jsonBytesOf = (value: unknown): number => Buffer.byteLength(stringifyJson(value));

/** Names the cause of a failure to reach `subject`. A refusal by the egress guard stays as it is. */
export function connectionFault(subject: string, error: unknown): Error {
  if (error instanceof EgressError || error instanceof ListenerFault) return error;
  // The error for a name with several addresses has a code, and no message.
  const { code, message } = error as NodeJS.ErrnoException;
  return new ListenerFault('ConnectionError', `The connection to ${subject} failed: ${message || String(code)}`);
}
