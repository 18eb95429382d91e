import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { type Environment, hasEnded } from '@warren/contracts';
import { EventStore, isOutage, VersionConflict } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, EnvironmentCache, LOGGER, type Logger, readSettings, ServiceContext, Shares } from '@warren/runtime';
import { z } from 'zod';
import { ApprovalLinks } from '../approvals/approval-links.ts';
import type { Tools } from '../nodes/node-type.ts';
import { decideGiveUp } from '../runs/run-decisions.ts';
import type { RunCreated, RunEvent } from '../runs/run-events.ts';
import { exists, type Run } from '../runs/run-state.ts';
import { runStream } from '../runs/run-stream.ts';
import { tellCaller } from '../runs/tell-caller.ts';
import type { CompiledWorkflow } from '../workflow-file/workflow.ts';
import { HeldRun, type Holder, type Signal } from './held-run.ts';
import { Lease } from './lease.ts';
import { RunMetrics } from './run-metrics.ts';
import { traceRunEnd } from './run-trace.ts';
import { Turns } from './turns.ts';

export const runnerSettingsSchema = z.object({
  WARREN_MAX_ACTIVE_RUNS: z.coerce.number().int().positive().default(1000),
});

/** Reading a run back costs more than keeping it through a wait this short. */
const KEEP_IDLE_MS = 10_000;
const STOP_GRACE_MS = 10_000;
const NO_ENVIRONMENT: Environment = { secrets: {}, vars: {} };

type RunStream = ConstructorParameters<typeof HeldRun>[1];

/** The runs that this replica holds. */
@Injectable()
export class Runner implements Holder {
  readonly id: string;
  readonly stopping: AbortSignal;
  /** Called with the workflow of a run that made room under a `maxConcurrent`. */
  onRoom?: (workflowId: string) => void;
  /** Set by `StepTools`, before the first run. */
  tools!: Tools;
  readonly linkTo = (approvalId: string) => this.links.linkTo(approvalId);
  private readonly capacity: number;
  private readonly shares: Shares;
  private readonly held = new Map<string, { run: HeldRun; stored: Promise<void>; done: Promise<void> }>();

  constructor(
    readonly store: EventStore,
    private readonly links: ApprovalLinks,
    readonly turns: Turns,
    private readonly environments: EnvironmentCache,
    private readonly metrics: RunMetrics,
    readonly lease: Lease,
    context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.id = lease.holder;
    this.stopping = context.stopping;
    this.capacity = readSettings(runnerSettingsSchema, context.env).WARREN_MAX_ACTIVE_RUNS;
    this.shares = new Shares(this.capacity);
    metrics.watchHeld(() => this.held.size);
  }

  /** How many more runs this replica takes. */
  get room(): number {
    return this.stopping.aborted ? 0 : Math.max(0, this.capacity - this.held.size);
  }

  /** Less than `room`, so that one organisation's flood leaves some for the others. */
  roomFor(organisationId: string): number {
    return this.stopping.aborted ? 0 : this.shares.roomFor(organisationId);
  }

  get organisationsWithoutRoom(): string[] {
    return this.shares.sated;
  }

  get heldIds(): string[] {
    return [...this.held.keys()];
  }

  /** Drives a run in the background. Resolves once `opening` is stored, or someone else turns out to have the run. */
  hold(stream: RunStream, workflow: CompiledWorkflow, opening: RunEvent[] = [], signals: Signal[] = []): Promise<void> {
    const { id: runId, state } = stream;
    const already = this.held.get(runId);
    if (already) return already.stored;
    const run = new HeldRun(this, stream, workflow, opening);
    if (signals.length > 0) run.signal(signals);
    const { promise: stored, resolve, reject } = Promise.withResolvers<undefined>();
    let isStored = false;
    let hasTold = false;
    const done = run
      .drive(() => {
        isStored = true;
        resolve(undefined);
        hasTold ||= tellCaller(this.bus, runId, state);
        if (hasEnded(state.status)) this.ended(runId, state, workflow);
      })
      .catch(async (error: unknown) => {
        if (error instanceof VersionConflict) return;
        if (isOutage(error)) throw error;
        await this.failBroken(runId, state.origin, error);
      })
      .catch((err: unknown) => {
        if (isStored) this.logger.error({ err, runId }, 'Put a run down, to take it up again');
        else reject(err);
      })
      .finally(() => {
        this.held.delete(runId);
        this.shares.giveBack(state.origin.organisationId);
        resolve(undefined);
      });
    this.held.set(runId, { run, stored, done });
    this.shares.take(state.origin.organisationId);
    return stored;
  }

  signal(runId: string, signals: Signal[]): void {
    this.held.get(runId)?.run.signal(signals);
  }

  interrupt(runId: string): void {
    this.held.get(runId)?.run.interrupt();
  }

  /** Lets the effects in flight come back and be recorded, so that a restart repeats none of them. */
  async stop(): Promise<void> {
    const all = () => Promise.all([...this.held.values()].map(({ done }) => done));
    for (const { run } of this.held.values()) run.wake();
    await Promise.race([all(), sleep(STOP_GRACE_MS, undefined, { ref: false })]);
    for (const { run } of this.held.values()) run.abandon();
    await all();
  }

  keepsIdle(ms: number): boolean {
    return ms <= KEEP_IDLE_MS && this.room > this.capacity / 2;
  }

  async environmentOf({ origin }: Run, workflow: CompiledWorkflow): Promise<Environment | undefined> {
    if (!workflow.needsEnvironment) return NO_ENVIRONMENT;
    try {
      return await this.environments.get(origin.organisationId, workflow.secrets, workflow.addons);
    } catch (err) {
      this.logger.warn({ err, workflowId: origin.workflowId }, 'A run waits for its secrets and variables');
      return undefined;
    }
  }

  /** Taking such a run up again would meet the same fault, and repeat its calls each time. */
  private async failBroken(runId: string, origin: RunCreated, err: unknown): Promise<void> {
    this.logger.error({ err, runId }, 'A run could not go on');
    const at = new Date().toISOString();
    const { state, events } = await this.store.execute(runStream, runId, (run) =>
      decideGiveUp(run, origin, this.id, at),
    );
    if (!exists(state)) return;
    tellCaller(this.bus, runId, state);
    if (events.length > 0) traceRunEnd(runId, state);
  }

  private ended(runId: string, run: Run, workflow: CompiledWorkflow): void {
    const { workflowId, requestId } = run.origin;
    const { status, error } = run;
    this.metrics.ended(run);
    this.logger.info({ runId, workflowId, requestId, status, node: error?.node, code: error?.code }, 'Run ended');
    if (workflow.maxConcurrent !== undefined || run.origin.lane) this.onRoom?.(workflowId);
  }
}
