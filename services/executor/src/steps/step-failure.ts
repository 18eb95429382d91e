import type { Json, Severity } from '@warren/contracts';

interface FailureOptions {
  details?: Json;
  severity?: Severity;
  /** Whether another attempt could end differently. */
  retryable?: boolean;
  /** The least time before that attempt. */
  retryAfterMs?: number;
}

/** Why a step failed, in words for the workflow's author. */
export class StepFailure extends Error {
  override readonly name = 'StepFailure';

  constructor(
    readonly code: string,
    message: string,
    readonly options: FailureOptions = {},
  ) {
    super(message);
  }
}
