/** Why a call or a publish failed. The `code` is one of the bus's own, or one that the contract lists. */
export class BusError extends Error {
  override readonly name = 'BusError';
  readonly code: string;
  readonly details?: unknown;

  constructor(code: string, message: string, details?: unknown, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    if (details !== undefined) this.details = details;
  }
}

/** An error that a job declares. Its `details` have passed their schema by the time that a caller sees them. */
export class JobError<Code extends string = string, Details = unknown> extends BusError {
  declare readonly code: Code;
  declare readonly details: Details;

  constructor(
    readonly job: string,
    code: Code,
    message: string,
    details: Details,
  ) {
    super(code, message, details);
  }
}

/** What any call may fail with, whatever its job declares. */
export const BUS_ERROR_CODES = [
  'InvalidInput',
  'InvalidReply',
  'TooLarge',
  'Unavailable',
  'Timeout',
  'Internal',
  'MailboxFull',
] as const;

export const unavailable = (message: string, cause?: unknown) =>
  new BusError('Unavailable', message, undefined, cause === undefined ? undefined : { cause });

export const timedOut = (routingKey: string, timeoutMs: number) =>
  new BusError('Timeout', `${routingKey} did not answer within ${timeoutMs} ms.`);

export const codeOf = (error: unknown): unknown => (error as { code?: unknown } | null | undefined)?.code;

/** The handler could not reach something that it needs, so the message itself is not at fault. */
export const isTransient = (error: unknown) => codeOf(error) === 'Unavailable' || codeOf(error) === 'Timeout';

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message ?? error;
  return typeof message === 'string' ? message : 'Unknown error.';
}
