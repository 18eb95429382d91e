import { setTimeout as sleep } from 'node:timers/promises';

export interface Repeating {
  /** Resolves when the pass under way has ended. */
  stop(): Promise<void>;
}

/** Runs `pass` now, and again `pauseMs` after each one ends. A pass that fails does not end the series. */
export function repeat(
  pauseMs: number,
  pass: (stopped: AbortSignal) => Promise<unknown>,
  onError: (error: unknown) => void,
): Repeating {
  const controller = new AbortController();
  const { signal } = controller;
  const series = (async () => {
    while (!signal.aborted) {
      await pass(signal).catch(onError);
      await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
    }
  })();
  return {
    stop() {
      controller.abort();
      return series;
    },
  };
}
