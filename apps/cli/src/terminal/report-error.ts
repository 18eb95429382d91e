import { describeFault } from '@warren/contracts';
import { ExitCode, Failure, messageOf, Refused } from '../failure.ts';
import { output } from './output.ts';

// A StartupError is known by its name, since importing its class would load the whole runtime.
const explainsItself = (error: unknown) =>
  error instanceof Failure || (error instanceof Error && (error.name === 'StartupError' || 'syscall' in error));

/** Prints an error, and returns the exit code that goes with it. */
export function reportError(error: unknown): number {
  const detail = messageOf(error);
  if (error instanceof Refused) {
    // A problem's detail already names its first few faults.
    const others = (error.problem.errors ?? []).map(describeFault).filter((fault) => !detail.includes(fault));
    output.error({ ...error.problem, detail }, [`warren: ${detail}`, ...others.map((fault) => `  ${fault}`)]);
  } else if (explainsItself(error)) {
    output.error({ detail }, `warren: ${detail}`.split('\n'));
  } else {
    const trace = (error instanceof Error ? error.stack : undefined) ?? detail;
    output.error({ detail }, `warren: ${trace}`.split('\n'));
  }
  return error instanceof Failure ? error.exitCode : ExitCode.failed;
}
