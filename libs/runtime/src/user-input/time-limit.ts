import { createContext, Script } from 'node:vm';

export class TimeLimitExceeded extends Error {
  override readonly name = 'TimeLimitExceeded';
}

// This is no sandbox, and runs no user's code. A script's timeout is just the one way to interrupt synchronous work.
const slot: { work?: () => unknown } = createContext({});
const callWork = new Script('work()');

/** Runs synchronous `work` whose cost a user decides. Each call starts a watchdog thread, so it is not free. */
export function withinTime<Result>(limitMs: number, work: () => Result): Result {
  slot.work = work;
  try {
    return callWork.runInContext(slot, { timeout: limitMs, displayErrors: false }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new TimeLimitExceeded(`It took longer than the limit of ${limitMs} ms.`);
  } finally {
    slot.work = undefined;
  }
}
