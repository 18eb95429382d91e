import { setTimeout as sleep } from 'node:timers/promises';
import { type Environment, hasEnded } from '@warren/contracts';
import type { EventStore } from '@warren/event-store';
import { within } from '@warren/runtime';
import type { Tools } from '../nodes/node-type.ts';
import type { RunEvent, StepEvent } from '../runs/run-events.ts';
import type { Run } from '../runs/run-state.ts';
import type { Effect } from '../steps/attempt.ts';
import type { RunContext } from '../steps/frame.ts';
import type { CompiledWorkflow } from '../workflow-file/workflow.ts';
import { Fence } from './fence.ts';
import type { Lease } from './lease.ts';
import { RunTrace } from './run-trace.ts';
import { RunWriter } from './run-writer.ts';
import type { Turns } from './turns.ts';
import { type Plan, Walker } from './walker.ts';

/** The longest that one run computes before it commits and lets the others have a turn. */
const TURN_MS = 20;
const NO_ENVIRONMENT_RETRY_MS = 1000;
/** Long enough for someone else's append to land between two of a busy holder's. */
const GIVE_WAY_MS = 25;
const LARGE_RUN_STEPS = 100;
/** Reading a run back costs by its steps, so a long loop that was put aside at each item would take quadratic time. */
const LINGER_MS_PER_STEP = 10;

export interface Signal {
  step: string;
  /** Called once the signal could be lost without harm. */
  onHeard: () => void;
}

/** The replica, as a run that it holds sees it. */
export interface Holder {
  id: string;
  store: EventStore;
  lease: Lease;
  tools: Tools;
  linkTo: RunContext['linkTo'];
  turns: Turns;
  stopping: AbortSignal;
  /** Gives nothing while the config service is out of reach. */
  environmentOf(run: Run, workflow: CompiledWorkflow): Promise<Environment | undefined>;
  /** Whether a run that has nothing to do for this long should stay in memory. */
  keepsIdle(ms: number): boolean;
}

/** Drives one run for as long as this replica holds it: walk, commit, perform, and again. */
export class HeldRun {
  private readonly walker: Walker;
  private readonly writer: RunWriter;
  private readonly fence: Fence;
  private readonly trace?: RunTrace;
  private readonly inFlight = new Map<string, AbortController>();
  private readonly outcomes: { step: string; events: StepEvent[] }[] = [];
  private readonly signals = new Map<string, Signal[]>();
  private hasNewSignal = false;
  private isInterrupted = false;
  private isAbandoned = false;
  /** When a large run that waits is put aside after all. */
  private lingersUntil = Infinity;
  private wakeUp?: () => void;

  /** `opening` are events that the state does not have yet, and that go into the first commit. */
  constructor(
    private readonly holder: Holder,
    private readonly stream: { id: string; version: number; state: Run },
    private readonly workflow: CompiledWorkflow,
    opening: RunEvent[],
  ) {
    this.walker = new Walker(stream.id, stream.state, workflow);
    this.writer = new RunWriter(holder.store, stream.id, stream.state, stream.version);
    this.fence = new Fence(holder.lease, this.writer);
    for (const event of opening) this.walker.record(event);
    this.trace = RunTrace.of(stream.id, stream.state, workflow);
  }

  /** Resolves when the run has ended, has been put aside, or is someone else's. */
  drive(onCommit: () => void): Promise<void> {
    return within(this.trace, () => this.takeTurns(onCommit));
  }

  private async takeTurns(onCommit: () => void): Promise<void> {
    const run = this.stream.state;
    try {
      while (!this.isAbandoned) {
        const environment = await this.holder.environmentOf(run, this.workflow);
        const { effects, wakeAt } = await this.holder.turns.take(
          () => this.plan(environment),
          run.origin.organisationId,
        );
        const events = this.walker.takeEvents();
        if (events.length > 0) this.fence.mark();
        await this.writer.commit(events, () => this.isAbandoned);
        this.trace?.committed(events);
        onCommit();
        this.acknowledgeSignals();
        if (run.holder === null) return;
        if (effects.length > 0 && !(await this.fence.isOpen(() => this.isAbandoned))) return;
        for (const effect of effects) this.launch(effect);
        if (this.holder.stopping.aborted && this.inFlight.size === 0) return;
        await this.idleUntil(wakeAt);
        if (await this.hasLostRun()) return;
      }
    } finally {
      this.trace?.leave();
      for (const effect of this.inFlight.values()) effect.abort();
    }
  }

  /** The same signals may be given again until they are heard. */
  signal(signals: Signal[]): void {
    for (const [step, group] of Map.groupBy(signals, (each) => each.step)) this.signals.set(step, group);
    this.hasNewSignal = true;
    this.wake();
  }

  /** Someone else has appended to the run, or is trying to. */
  interrupt(): void {
    this.isInterrupted = true;
    this.wake();
  }

  /** Gives the run up, with whatever is in flight. */
  abandon(): void {
    this.isAbandoned = true;
    this.wake();
  }

  wake(): void {
    this.wakeUp?.();
  }

  private plan(environment: Environment | undefined): Plan {
    const { walker, holder, inFlight } = this;
    const run = this.stream.state;
    const now = new Date();
    this.hasNewSignal = false;
    for (const { step, events } of this.outcomes.splice(0)) {
      inFlight.delete(step);
      walker.recordOutcome(events);
    }
    if (holder.stopping.aborted) return { effects: [], wakeAt: Infinity };
    if (!environment) return { effects: [], wakeAt: now.getTime() + NO_ENVIRONMENT_RETRY_MS };
    if (run.wakeAt !== null) {
      if (now.getTime() < Date.parse(run.wakeAt) && this.signals.size === 0) return this.sleepOn(run.wakeAt, now);
      walker.record({ type: 'RunResumed', at: now.toISOString(), holder: holder.id });
    }
    const turnEnds = performance.now() + TURN_MS;
    let steps = 0;
    const hasTime = () => steps++ === 0 || performance.now() < turnEnds;
    const plan = walker.walk({ now, environment, inFlight, hasTime, signalled: this.signals, linkTo: holder.linkTo });
    const idleMs = plan.wakeAt - now.getTime();
    if (!hasEnded(run.status) && inFlight.size + plan.effects.length === 0 && idleMs > 0) {
      const [at, until] = [now.toISOString(), new Date(plan.wakeAt).toISOString()];
      const isShort = holder.keepsIdle(idleMs);
      const lingers = !isShort && run.steps.size >= LARGE_RUN_STEPS && holder.keepsIdle(0);
      this.lingersUntil = lingers ? now.getTime() + run.steps.size * LINGER_MS_PER_STEP : Infinity;
      walker.record({ type: 'RunWaiting', at, until, holder: isShort || lingers ? holder.id : null });
      return this.sleepOn(until, now);
    }
    return plan;
  }

  private sleepOn(until: string, now: Date): Plan {
    if (now.getTime() >= this.lingersUntil) {
      this.walker.record({ type: 'RunWaiting', at: now.toISOString(), until, holder: null });
    }
    return { effects: [], wakeAt: Math.min(Date.parse(until), this.lingersUntil) };
  }

  /** A step that is in flight may have looked too early. Any other that is not pending looks later, or never. */
  private acknowledgeSignals(): void {
    for (const [step, signals] of this.signals) {
      const { open, steps } = this.stream.state;
      if (open.has(step) && (this.inFlight.has(step) || steps.get(step)?.isPending)) continue;
      this.signals.delete(step);
      for (const { onHeard } of signals) onHeard();
    }
  }

  private launch(effect: Effect): void {
    const controller = new AbortController();
    this.inFlight.set(effect.step, controller);
    const tools = this.fence.guard(this.holder.tools, () => {
      controller.abort();
      this.abandon();
    });
    const perform = () => effect.perform(tools, controller.signal);
    void (this.trace?.perform(effect.step, perform) ?? perform()).then((events) => {
      if (controller.signal.aborted) return;
      this.outcomes.push({ step: effect.step, events });
      this.wake();
    });
  }

  private async idleUntil(wakeAt: number): Promise<void> {
    if (this.outcomes.length > 0 || this.hasNewSignal || this.isInterrupted || this.isAbandoned) return;
    const { promise, resolve } = Promise.withResolvers<undefined>();
    this.wakeUp = () => resolve(undefined);
    // A timer cannot reach further than 24 days, and waking early does no harm.
    const timer = setTimeout(this.wakeUp, Math.max(0, Math.min(wakeAt - Date.now(), 3_600_000)));
    await promise;
    clearTimeout(timer);
  }

  private async hasLostRun(): Promise<boolean> {
    if (!this.isInterrupted) return false;
    this.isInterrupted = false;
    await sleep(GIVE_WAY_MS);
    // If the database is away, the next commit tells.
    return this.writer.isOvertaken().catch(() => false);
  }
}
