import { type Firing, hasEnded, Refusal } from '@warren/contracts';
import type { RunCreated, RunEvent } from './run-events.ts';
import type { RunState } from './run-state.ts';

interface Command {
  by: string;
  at: string;
}

export function creationOf({ runId: _, firedAt, input, ...firing }: Firing): RunCreated {
  return { type: 'RunCreated', at: firedAt, ...firing, trigger: input };
}

export function decideCancel({ status }: RunState, command: Command): RunEvent[] {
  if (status === 'cancelled') return [];
  if (hasEnded(status)) throw new Refusal('Conflict', `The run has already ${status}, so it cannot be cancelled.`);
  return [{ type: 'RunCancelled', ...command }];
}

export function decideRetry({ status }: RunState, command: Command): RunEvent[] {
  if (status === 'failed' || status === 'cancelled') return [{ type: 'RunRetried', ...command }];
  throw new Refusal('Conflict', `Only a failed or cancelled run can be retried, and this one is ${status}.`);
}

/** The version check makes sure that, of the replicas that decide this at once, one gets the run. */
export function decideTakeOver(
  run: RunState,
  seen: { holder: string | null; isSignalled: boolean },
  holder: string,
  at: string,
): RunEvent[] {
  const isUnderWay = run.status === 'running' || run.status === 'waiting';
  const isDue = seen.isSignalled || run.holder !== null || (run.wakeAt !== null && run.wakeAt <= at);
  return isUnderWay && isDue && run.holder === seen.holder ? [{ type: 'RunResumed', at, holder }] : [];
}

/** The run fails, also if its first commit is what could not be made. */
export function decideGiveUp(run: RunState, origin: RunCreated, holder: string, at: string): RunEvent[] {
  const error = { code: 'InternalError', message: "Warren could not store the run's progress. Its log says why." };
  if (!run.origin) return [origin, { type: 'RunFailed', at, error }];
  return run.holder === holder ? [{ type: 'RunFailed', at, error }] : [];
}

/** `key` makes it safe to repeat. A run that someone cancelled stays cancelled. */
export function decideAutomaticRetry(
  { status, retryKeys }: RunState,
  key: string,
  most: number,
  at: string,
): RunEvent[] {
  const isDue = status === 'failed' && retryKeys.length < most && !retryKeys.includes(key);
  return isDue ? [{ type: 'RunRetried', at, by: null, key }] : [];
}

/** After any other failure its children go on, as its calls in flight do, so that a retry finds their results. */
export function hasAbandonedChildren({ status, error, steps }: RunState): boolean {
  const wasStopped = status === 'cancelled' || (status === 'failed' && error?.node === undefined);
  return wasStopped && steps.values().some((step) => step.status === 'cancelled');
}

export function decideCancelChild({ status, origin }: RunState, at: string): RunEvent[] {
  return origin?.parent?.isWaiting && !hasEnded(status) ? [{ type: 'RunCancelled', at, by: null }] : [];
}
