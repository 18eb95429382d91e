import { createContext, Script } from 'node:vm';

export class TimeLimitExceeded extends Error {
  override readonly name = 'TimeLimitExceeded';
}

// This is no sandbox, and runs no user's code. A script's timeout is just the one way to interrupt synchronous work.
const slot: { work?: () => unknown } = createContext({});
const callWork = new Script('work()');

const MOST_TRIES = 3;

/**
 * Runs synchronous `work` whose cost a user decides. It must be safe to repeat. Each call starts a watchdog thread,
 * so it is not free.
 */
export function withinTime<Result>(limitMs: number, work: () => Result): Result {
  const before = process.threadCpuUsage();
  for (let tries = 1; ; tries++) {
    slot.work = work;
    try {
      return callWork.runInContext(slot, { timeout: limitMs, displayErrors: false }) as Result;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // The watchdog counts wall time. Work that a busy machine kept off the processor is not to blame.
      const { user, system } = process.threadCpuUsage(before);
      if ((user + system) / 1000 >= limitMs / 2 || tries === MOST_TRIES) {
        throw new TimeLimitExceeded(`It took longer than the limit of ${limitMs} ms.`);
      }
    } finally {
      slot.work = undefined;
    }
  }
}
