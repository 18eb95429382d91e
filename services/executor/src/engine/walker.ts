import { hasEnded, type Json, type RunError } from '@warren/contracts';
import type { RunEvent, StepEvent } from '../runs/run-events.ts';
import { evolveRun, type Run, type Step } from '../runs/run-state.ts';
import { isInside, itemPrefix } from '../runs/step-keys.ts';
import { Attempt, type Effect } from '../steps/attempt.ts';
import { type Frame, outputOf, type RunContext } from '../steps/frame.ts';
import { StepFailure } from '../steps/step-failure.ts';
import type { StepInputs } from '../steps/step-inputs.ts';
import type { CompiledWorkflow, Graph, GraphNode } from '../workflow-file/workflow.ts';
import { isSettled, readinessOf } from './readiness.ts';
import { RunBudget } from './run-budget.ts';

export interface Circumstances extends Pick<RunContext, 'environment' | 'linkTo'> {
  now: Date;
  /** The steps that are to look again now, if they are pending. */
  signalled: Pick<Map<string, unknown>, 'has'>;
  /** The steps whose effects are under way in this process. Any other that is running is to be performed again. */
  inFlight: Pick<Map<string, unknown>, 'has' | 'keys'>;
  /** Asked before each step, so that one run cannot keep the process to itself. */
  hasTime(): boolean;
}

export interface Plan {
  /** To be performed once the events are committed. */
  effects: Effect[];
  /** When time alone lets the run go on, in epoch milliseconds. */
  wakeAt: number;
}

/**
 * Decides what a run does next. It does no I/O: each walk records every step that can be taken without waiting, and
 * hands back the effects to perform.
 */
export class Walker {
  private readonly budget: RunBudget;
  /** By loop key, the items under way, so that a walk costs no more late in a long loop than early. */
  private readonly cursors = new Map<string, { next: number; active: Set<number> }>();
  private events: RunEvent[] = [];

  constructor(
    private readonly runId: string,
    private readonly run: Run,
    private readonly workflow: CompiledWorkflow,
  ) {
    this.budget = new RunBudget(run);
  }

  record(event: RunEvent): void {
    evolveRun(this.run, event);
    this.budget.charge(event);
    this.events.push(event);
  }

  /** Past the budget the run fails for good, and more outputs could make its last commit too large to write. */
  recordOutcome(outcome: StepEvent[]): void {
    for (const event of outcome) if (!this.budget.overrun) this.record(event);
  }

  /** The events recorded since the last call. */
  takeEvents(): RunEvent[] {
    return this.events.splice(0);
  }

  walk(circumstances: Circumstances): Plan {
    const { run, runId, workflow } = this;
    const walk: Walk = { ...circumstances, runId, run, effects: [], wakeAt: Infinity };
    const at = walk.now.toISOString();
    const deadline = Date.parse(run.startedAt ?? at) + (workflow.timeoutMs ?? Infinity);
    const isLate = walk.now.getTime() >= deadline;
    const isDone = !isLate && this.walkFrame({ graph: workflow.graph, prefix: '' }, walk);
    const error = isLate ? timeoutOf(workflow) : (this.budget.overrun ?? this.ripeDoom('', walk));
    if (isDone) this.record({ type: 'RunSucceeded', at });
    else if (error) this.record({ type: 'RunFailed', at, error });
    if (hasEnded(run.status)) return { effects: [], wakeAt: Infinity };
    return { effects: walk.effects, wakeAt: Math.min(walk.wakeAt, deadline) };
  }

  /** Returns whether all of the frame's steps have settled. */
  private walkFrame(frame: Frame, walk: Walk): boolean {
    const stepOf = (id: string) => this.run.steps.get(frame.prefix + id);
    let isDone = true;
    for (const node of frame.graph.nodes) {
      if (isSettled(stepOf(node.id))) continue;
      if (this.run.dooms.has(frame.loop?.key ?? '') || this.budget.overrun) return false;
      const readiness = readinessOf(node, stepOf);
      const key = frame.prefix + node.id;
      if (readiness === 'run') this.advance(node, key, frame, walk);
      if (readiness === 'skip') this.record({ type: 'StepSkipped', at: walk.now.toISOString(), step: key });
      isDone &&= isSettled(stepOf(node.id));
    }
    return isDone;
  }

  /** Takes a step as far as it can go now. */
  private advance(node: GraphNode, key: string, frame: Frame, walk: Walk): void {
    if (walk.inFlight.has(key)) return;
    for (;;) {
      const step = this.run.steps.get(key);
      const attempt = (number: number) => new Attempt(node, { step: key, attempt: number }, frame, walk);
      if (step && !this.run.open.has(key)) return;
      if (step?.loop && node.body) {
        const ending = this.walkLoop({ id: node.id, key, outer: frame, ...step.loop }, node.body, walk);
        if (ending instanceof StepFailure) this.record(attempt(step.attempts).failed(ending, walk.now));
        else if (ending) this.record(attempt(step.attempts).finish(ending, walk.now));
        return;
      }
      if (!isDue(key, step, walk)) return;
      if (step?.until && !step.error && !step.isPending) {
        const { until } = step;
        this.record(attempt(step.attempts).finish(() => ({ until }), walk.now));
        return;
      }
      // An attempt that was pending, finished a stage or was cut off by a crash did not fail, so it keeps its number.
      const isResumed = step?.status === 'running' || step?.isPending === true;
      const { event, effect } = attempt((step?.attempts ?? 0) + (isResumed ? 0 : 1)).begin(walk.now, isResumed);
      this.record(event);
      if (effect) {
        walk.effects.push(effect);
        return;
      }
    }
  }

  /** Gives how the loop ends, or nothing while it goes on. */
  private walkLoop(loop: Loop, graph: Graph, walk: Walk): StepFailure | ((inputs: StepInputs) => Json) | undefined {
    const { key, concurrency } = loop;
    const count = (loop.items.value as Json[]).length;
    const cursor = this.cursors.get(key) ?? { next: 0, active: new Set<number>() };
    this.cursors.set(key, cursor);
    const refill = () => {
      while (cursor.active.size < concurrency && cursor.next < count) cursor.active.add(cursor.next++);
    };
    refill();
    // A set's iterator also visits what is added meanwhile.
    for (const index of cursor.active) {
      if (!this.walkFrame({ graph, prefix: itemPrefix(key, index), loop: { ...loop, index } }, walk)) continue;
      cursor.active.delete(index);
      refill();
    }
    const doom = this.ripeDoom(key, walk);
    if (!doom && cursor.active.size > 0) return undefined;
    this.cursors.delete(key);
    if (doom) return new StepFailure(doom.code, doom.message, { details: doom.details, severity: doom.severity });
    return (inputs) => ({
      count,
      results: Array.from({ length: count }, (_, index) => resultOf(graph, itemPrefix(key, index), this.run, inputs)),
    });
  }

  /** A failure takes its course only once the effects beside it are recorded, or a retry would repeat them. */
  private ripeDoom(loopKey: string, { inFlight, effects }: Walk): RunError | undefined {
    const doom = this.run.dooms.get(loopKey);
    const isBusy = () => [...inFlight.keys(), ...effects.map(({ step }) => step)].some((key) => isInside(key, loopKey));
    return doom && !isBusy() ? doom : undefined;
  }
}

type Walk = Circumstances & RunContext & Plan;
type Loop = Omit<NonNullable<Frame['loop']>, 'index'> & { concurrency: number };

/** If the step must wait, this notes when to come back to it. */
function isDue(key: string, step: Step | undefined, walk: Walk): boolean {
  const now = walk.now.getTime();
  const until = step?.until === undefined || (step.isPending && walk.signalled.has(key)) ? now : Date.parse(step.until);
  if (until <= now && walk.hasTime()) return true;
  walk.wakeAt = Math.min(walk.wakeAt, until);
  return false;
}

/** An item's result is the output of the last of its nodes that ran. */
function resultOf({ ids }: Graph, prefix: string, run: Run, inputs: StepInputs): Json {
  const last = ids.findLast((id) => run.steps.get(prefix + id)?.status !== 'skipped');
  return last === undefined ? null : outputOf(prefix + last, run, inputs);
}

const timeoutOf = ({ timeoutMs = 0 }: CompiledWorkflow): RunError => ({
  code: 'Timeout',
  message: `The run took longer than its timeout of ${timeoutMs / 1000} s.`,
});
