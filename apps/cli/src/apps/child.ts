import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** As a shell reports a process that the signal ended. */
export const exitCodeOf = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** The user's environment without Warren's settings, among which are its keys. */
export const inheritedEnvironment = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('WARREN_')));

/** Passes signals on until the child ends, and returns its exit code. Rejects if it could not be started. */
export async function endOf(
  child: ChildProcess,
  passOn: (signal: NodeJS.Signals) => void = (signal) => child.kill(signal),
): Promise<number> {
  for (const signal of STOP_SIGNALS) process.on(signal, passOn);
  try {
    const [code, signal] = (await once(child, 'close')) as [number, null] | [null, NodeJS.Signals];
    return code ?? exitCodeOf(signal);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, passOn);
  }
}
