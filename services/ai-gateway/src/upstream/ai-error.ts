import type { AiErrorFields } from '@warren/contracts';

const TYPES = new Map([
  [401, 'authentication_error'],
  [403, 'permission_error'],
  [429, 'rate_limit_error'],
]);

/** An error in OpenAI's shape. It reaches callers, logs and events, so it holds no credential and no `cause`. */
export class AiError extends Error {
  override readonly name: string = 'AiError';
  readonly status: number;
  readonly type: string;
  readonly param: string | null;
  readonly code: string | null;
  readonly retryAfterMs?: number;

  /** `type` follows from the status unless it is given. */
  constructor(fields: Pick<AiErrorFields, 'status' | 'message'> & Partial<AiErrorFields>) {
    super(fields.message);
    this.status = fields.status;
    this.type =
      fields.type ?? TYPES.get(fields.status) ?? (fields.status < 500 ? 'invalid_request_error' : 'api_error');
    this.param = fields.param ?? null;
    this.code = fields.code ?? null;
    this.retryAfterMs = fields.retryAfterMs;
  }

  toJSON(): AiErrorFields {
    const { status, message, type, param, code, retryAfterMs } = this;
    return { status, message, type, param, code, ...(retryAfterMs !== undefined && { retryAfterMs }) };
  }
}
