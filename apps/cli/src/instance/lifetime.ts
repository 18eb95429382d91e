import { constants } from 'node:os';
import { reportError } from '../terminal/report-error.ts';

export interface Lifetime {
  /** Runs in reverse when the process is asked to stop, or fails. */
  cleanup: AsyncDisposableStack;
  /** Resolves at the first request to stop. */
  stopRequested: Promise<undefined>;
}

function onStopSignals(): Promise<undefined> {
  const { promise, resolve } = Promise.withResolvers<undefined>();
  let isStopping = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // A second signal means "now". Nothing is lost by it, since everything accepted is stored.
      if (isStopping) process.exit(128 + constants.signals[signal]);
      isStopping = true;
      resolve(undefined);
    });
  }
  return promise;
}

/** Runs a server to its end, and then ends the process, whatever an unfinished start may have left open. */
export async function runServer(serve: (lifetime: Lifetime) => Promise<void>): Promise<never> {
  process.setSourceMapsEnabled(true);
  try {
    await using cleanup = new AsyncDisposableStack();
    await serve({ cleanup, stopRequested: onStopSignals() });
  } catch (error) {
    process.exitCode = reportError(error);
  }
  process.exit();
}
