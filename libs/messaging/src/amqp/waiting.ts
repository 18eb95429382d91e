import { setTimeout as sleep } from 'node:timers/promises';

export const ignore = (): undefined => undefined;

/** Ends early, without an error, when `signal` aborts. */
export const pause = (ms: number, signal: AbortSignal): Promise<void> => sleep(ms, undefined, { signal }).catch(ignore);

export async function within<Result>(ms: number, work: Promise<Result>, late: () => Error): Promise<Result> {
  const { promise, resolve, reject } = Promise.withResolvers<Result>();
  const timer = setTimeout(() => reject(late()), ms);
  work.then(resolve, reject);
  try {
    return await promise;
  } finally {
    clearTimeout(timer);
  }
}

/** For the steps of a shutdown, which must go on whether the broker answers, refuses or stays silent. */
export async function briefly(work: Promise<unknown> | undefined): Promise<void> {
  if (work) await within(2000, work, () => new Error('The broker is silent.')).catch(ignore);
}
