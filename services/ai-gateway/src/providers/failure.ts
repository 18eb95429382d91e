import { fieldPath } from '@warren/contracts';
import type { z } from 'zod';

export interface FailureFields {
  /** The status for Warren's caller. */
  status: number;
  code: string | null;
  /** What may help: the same server again, only another server, or nothing, since the fault is the caller's. */
  remedy: 'retry' | 'fallback' | 'none';
  /** The server's own words. They may hold a credential, until `explain` has redacted them. */
  said?: string;
  serverStatus?: number;
  param?: string;
  retryAfterMs?: number;
}

/** Why one attempt failed. It never leaves `Upstream`, which makes an `AiError` of it. */
export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(
    message: string,
    readonly fields: FailureFields,
  ) {
    super(message);
  }
}

export const badRequest = (param: string, message: string, code = 'invalid_value') =>
  new Failure(`${param}: ${message}`, { status: 400, code, remedy: 'none', param });

export const unsupported = (param: string, message: string) => badRequest(param, message, 'unsupported_parameter');

export const nonsense = (what: string) =>
  new Failure(`The provider's reply ${what}.`, { status: 502, code: 'upstream_invalid_reply', remedy: 'fallback' });

export const truncated = () =>
  new Failure("The provider's reply ended before it was complete.", {
    status: 502,
    code: 'upstream_truncated',
    remedy: 'retry',
  });

export function readReply<Schema extends z.ZodType>(schema: Schema, reply: unknown): z.output<Schema> {
  const result = schema.safeParse(reply);
  if (result.success) return result.data;
  const field = fieldPath(result.error.issues[0]?.path ?? []);
  throw nonsense(field ? `has no valid ${field}` : 'is not an object');
}
