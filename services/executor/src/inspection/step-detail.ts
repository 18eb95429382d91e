import { isJsonObject, type StepAttempt, type StepDetail } from '@warren/contracts';
import { isStepEvent } from '../runs/run-events.ts';
import { stepIdOf } from '../steps/frame.ts';
import type { FoundStep } from './find-step.ts';
import { itemStatusesOf, unreachedStatus } from './outline.ts';
import type { RecalledRun } from './recall.ts';

const NOTHING = { error: null, until: null, history: [], journal: [], items: null, childRunId: null };

/** Those before a retry of the run too, which the run's state forgets. */
function historyOf({ events, steps }: RecalledRun, key: string): StepAttempt[] {
  const history: StepAttempt[] = [];
  let open: StepAttempt | undefined;
  const close = (status: StepAttempt['status'], finishedAt: string, error: StepAttempt['error'] = null) => {
    if (open) Object.assign(open, { status, finishedAt, error });
    open = undefined;
  };
  for (const event of events) {
    if (event.type === 'RunCancelled' || event.type === 'RunFailed') close('cancelled', event.at);
    if (!isStepEvent(event) || event.step !== key || event.type === 'StepSkipped') continue;
    if (!open) {
      open = { number: event.attempt, status: 'running', startedAt: event.at, finishedAt: null, error: null };
      history.push(open);
    }
    if (event.type === 'StepSucceeded') close('succeeded', event.at);
    else if ('error' in event) close('failed', event.at, { code: event.error.code, message: event.error.message });
  }
  // It waits, or ended with its loop.
  const step = steps.get(key);
  if (open && step) Object.assign(open, { status: step.status, finishedAt: step.finishedAt ?? null });
  return history;
}

/** A step that another run handed down names its child in its result, since the id derives from that other run's. */
export function childRunIdOf(runId: string, { steps }: RecalledRun, key: string): string {
  const { output, error } = steps.get(key) ?? {};
  const result = output?.value ?? error?.details;
  return isJsonObject(result) && typeof result.runId === 'string' ? result.runId : stepIdOf(runId, key);
}

export function detailOf(run: RecalledRun, { key, node }: FoundStep): StepDetail {
  const step = run.steps.get(key);
  return {
    ...NOTHING,
    status: step?.status ?? unreachedStatus(run),
    output: step?.output?.value ?? null,
    error: step?.error ?? null,
    attempts: step?.attempts ?? 0,
    startedAt: step?.startedAt ?? null,
    finishedAt: step?.finishedAt ?? null,
    until: (step?.status === 'waiting' ? step.until : undefined) ?? null,
    history: historyOf(run, key),
    journal: (run.journals.get(key) ?? []).map(({ type, value }) => ({ type, entry: value })),
    items: node.body ? itemStatusesOf(run, key, node.body) : null,
  };
}

export function triggerDetailOf({ origin: { trigger, at } }: RecalledRun): StepDetail {
  return { ...NOTHING, status: 'succeeded', output: trigger, attempts: 0, startedAt: at, finishedAt: at };
}
