import type { Problem } from '@warren/contracts';

export const ExitCode = {
  failed: 1,
  usage: 2,
  /** Warren did not answer, or the wait ran out, so the outcome is not known. */
  unknown: 3,
} as const;

/** An error that its message explains, with no need of a stack trace. */
export class Failure extends Error {
  readonly exitCode: number = ExitCode.failed;
}

export class UsageError extends Failure {
  override readonly exitCode = ExitCode.usage;
}

export class NoAnswer extends Failure {
  override readonly exitCode = ExitCode.unknown;
}

/** An error reply of the management API. */
export class Refused extends Failure {
  override readonly exitCode: number;

  constructor(readonly problem: Problem) {
    super(problem.detail ?? `${problem.status} ${problem.title}`);
    this.exitCode = [502, 503, 504].includes(problem.status) ? ExitCode.unknown : ExitCode.failed;
  }
}

export const isNotFound = (error: unknown): boolean => error instanceof Refused && error.problem.status === 404;
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
export const codeOf = (error: unknown): string | undefined => (Object(error) as NodeJS.ErrnoException).code;
