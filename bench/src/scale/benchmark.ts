import type { Plan } from '../rounds.ts';
import { compareGrowth } from './growth.ts';
import { callingLoop, computingLoop, delegatingLoop } from './loops.ts';
import { compareStoredRuns } from './stored-runs.ts';
import { schedules, waitingRuns } from './timers.ts';

/** Warren beside itself at a tenth of the size. At 100 percent, that is a million runs, and 10,000 of all else. */
export async function benchmarkScale(plan: Plan & { percent: number }): Promise<void> {
  for (const work of [computingLoop, callingLoop, delegatingLoop, schedules, waitingRuns]) {
    await compareGrowth(work, 100 * plan.percent, plan.signal);
  }
  await compareStoredRuns(10_000 * plan.percent, plan);
}
