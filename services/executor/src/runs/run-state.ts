import type { NodeRun, RunError, RunStatus, StepError } from '@warren/contracts';
import type { Concealed } from '../secrets/concealed.ts';
import {
  type EntryEvent,
  type EntryType,
  isStepEvent,
  type RunCreated,
  type RunEvent,
  type StepEvent,
} from './run-events.ts';
import { isInside, loopOf } from './step-keys.ts';

export interface Step {
  status: Exclude<NodeRun['status'], 'queued'>;
  attempts: number;
  startedAt?: string;
  finishedAt?: string;
  output?: Concealed;
  port?: string;
  error?: StepError;
  /** The failure went to the node's `error` port. */
  isHandled?: boolean;
  /** When a waiting step goes on: with another attempt if it has an `error`, and else to its end. */
  until?: string;
  /** It waits for something outside the run, and looks again at a signal or at `until`. */
  isPending?: boolean;
  /** How often in a row it has been pending. */
  pauses?: number;
  loop?: { items: Concealed; concurrency: number };
}

export interface StoredEntry extends Concealed {
  type: EntryType;
}

export interface RunState {
  /** Unset while there is no such run. */
  origin?: RunCreated;
  status: RunStatus;
  holder: string | null;
  wakeAt: string | null;
  /** The run's timeout counts from here. A retry starts it anew. */
  startedAt: string | null;
  finishedAt: string | null;
  error: RunError | null;
  steps: Map<string, Step>;
  /** By step key, the stages that are done. They outlast the step's attempts, and retries of the run. */
  journals: Map<string, StoredEntry[]>;
  /** The keys of the steps that are running or waiting. */
  open: Set<string>;
  /** By loop key, or the empty key for the run: the failure that will end it once its effects have come back. */
  dooms: Map<string, RunError>;
  /** The step that answered the caller. */
  replyStep?: string;
  /** The `retry-run` steps that have retried it. */
  retryKeys: string[];
}

export type Run = RunState & { origin: RunCreated };

export const initialRun = (): RunState => ({
  status: 'queued',
  holder: null,
  wakeAt: null,
  startedAt: null,
  finishedAt: null,
  error: null,
  steps: new Map(),
  journals: new Map(),
  open: new Set(),
  dooms: new Map(),
  retryKeys: [],
});

function cancelOpenSteps(run: RunState, loopKey: string, at: string): void {
  for (const key of run.open) {
    const step = run.steps.get(key);
    if (!step || !isInside(key, loopKey)) continue;
    run.steps.set(key, { ...step, status: 'cancelled', finishedAt: at });
    run.open.delete(key);
  }
  for (const key of run.dooms.keys()) if (key === loopKey || isInside(key, loopKey)) run.dooms.delete(key);
}

/** Forgets what did not finish, so that it runs again. A loop keeps its items and the steps that did. */
function reopenSteps(run: RunState): void {
  const isInHandledLoop = (key: string): boolean =>
    key !== '' && (run.steps.get(key)?.isHandled === true || isInHandledLoop(loopOf(key)));
  for (const [key, { status, attempts, startedAt, loop }] of run.steps) {
    if ((status !== 'failed' && status !== 'cancelled') || isInHandledLoop(key)) continue;
    if (loop) {
      run.steps.set(key, { status: 'running', attempts, startedAt, loop });
      run.open.add(key);
    } else run.steps.delete(key);
  }
}

/** Until a model has answered there is nothing to carry on, and the agent's settings may be what failed. */
function forgetIdleAgents({ journals }: RunState): void {
  const isOpening = ({ type }: StoredEntry) => type === 'AgentResolved' || type === 'AgentStarted';
  if (journals.values().every((journal) => journal.every(isOpening))) journals.clear();
}

function stepAfter(before: Step | undefined, event: Exclude<StepEvent, EntryEvent>): Step {
  if (event.type === 'StepSkipped') return { status: 'skipped', attempts: 0 };
  const step: Step = { status: 'running', attempts: event.attempt, startedAt: before?.startedAt ?? event.at };
  switch (event.type) {
    case 'StepStarted':
      return { ...step, pauses: before?.pauses };
    case 'StepWaiting':
      return { ...step, status: 'waiting', until: event.until };
    case 'StepPending':
      return { ...step, status: 'waiting', until: event.until, isPending: true, pauses: (before?.pauses ?? 0) + 1 };
    case 'StepRetrying':
      return { ...step, status: 'waiting', until: event.until, error: event.error };
    case 'StepLooping':
      return {
        ...step,
        loop: { items: { value: event.items, secrets: event.secrets }, concurrency: event.concurrency },
      };
    case 'StepSucceeded': {
      const output = { value: event.output, secrets: event.secrets };
      return { ...step, status: 'succeeded', finishedAt: event.at, output, port: event.port };
    }
    case 'StepFailed': {
      const { at: finishedAt, error, isHandled } = event;
      return { ...step, status: 'failed', finishedAt, error, isHandled, loop: before?.loop };
    }
  }
}

function evolveJournal({ journals, steps }: RunState, { step: key, type, entry, secrets }: EntryEvent): void {
  const journal = journals.get(key) ?? [];
  journal.push({ type, value: entry, secrets });
  journals.set(key, journal);
  const step = steps.get(key);
  if (step) steps.set(key, { ...step, pauses: 0 });
}

function evolveStep(run: RunState, event: Exclude<StepEvent, EntryEvent>): void {
  const key = event.step;
  const step = stepAfter(run.steps.get(key), event);
  run.steps.set(key, step);
  if (step.status === 'running' || step.status === 'waiting') run.open.add(key);
  else run.open.delete(key);
  if (event.type === 'StepSucceeded' && event.isReply) run.replyStep ??= key;
  if (event.type !== 'StepFailed') return;
  const { node = key } = run.dooms.get(key) ?? {};
  if (step.loop) cancelOpenSteps(run, key, event.at);
  if (!event.isHandled && !run.dooms.has(loopOf(key))) run.dooms.set(loopOf(key), { ...event.error, node });
}

function end(run: RunState, status: RunStatus, at: string, error: RunError | null = null): RunState {
  cancelOpenSteps(run, '', at);
  return Object.assign(run, { status, error, finishedAt: at, holder: null, wakeAt: null });
}

/** Changes `run` in place: a copy for each event would make a long loop quadratic. */
export function evolveRun(run: RunState, event: RunEvent): RunState {
  if (isStepEvent(event)) {
    if ('entry' in event) evolveJournal(run, event);
    else evolveStep(run, event);
    return run;
  }
  const become = (change: Partial<RunState>) => Object.assign(run, change);
  switch (event.type) {
    case 'RunCreated':
      return become({ origin: event });
    case 'RunStarted':
      return become({ status: 'running', holder: event.holder, startedAt: event.at });
    case 'RunWaiting':
      return become({ status: 'waiting', holder: event.holder, wakeAt: event.until });
    case 'RunResumed':
      return become({ status: 'running', holder: event.holder, wakeAt: null });
    case 'RunSucceeded':
      return end(run, 'succeeded', event.at);
    case 'RunFailed':
      return end(run, 'failed', event.at, event.error);
    case 'RunCancelled':
      return end(run, 'cancelled', event.at);
    case 'RunRetried':
      reopenSteps(run);
      forgetIdleAgents(run);
      if (event.key) run.retryKeys = [...run.retryKeys, event.key];
      return become({ status: 'queued', startedAt: null, finishedAt: null, error: null });
  }
}

export const exists = (run: RunState): run is Run => run.origin !== undefined;
