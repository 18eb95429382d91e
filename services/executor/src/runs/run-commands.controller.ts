import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Inject } from '@nestjs/common';
import {
  cancelRun,
  getFiring,
  POLL_TIMEOUT_MS,
  pollingTriggerTypes,
  pollTrigger,
  Refusal,
  requireScope,
  retryRun,
  runIdFor,
  runInterrupted,
  startRun,
  triggerFired,
} from '@warren/contracts';
import { EventStore, VersionConflict } from '@warren/event-store';
import {
  type Bus,
  BusError,
  type MessageContext,
  type PayloadOf,
  type ReplyOf,
  type RequestOf,
} from '@warren/messaging';
import { OnEvent, OnNotice, Rpc } from '@warren/messaging/nest';
import { BUS } from '@warren/runtime';
import { requireMayRepeat } from '../drafts/require-may-repeat.ts';
import { Admission } from '../engine/admission.ts';
import { Backlog } from '../engine/backlog.ts';
import { Intake } from '../engine/intake.ts';
import { RunMetrics } from '../engine/run-metrics.ts';
import { traceRunEnd } from '../engine/run-trace.ts';
import { Runner } from '../engine/runner.ts';
import { isLate, LateFirings } from '../retention/late-firings.ts';
import { requireWorkflow } from '../workflows/require-workflow.ts';
import { deploymentOf } from '../workflows/workflow-stream.ts';
import { manualInput, manualLane } from './manual-input.ts';
import { decideCancel, decideRetry } from './run-decisions.ts';
import { RunFinder } from './run-finder.ts';
import type { Run } from './run-state.ts';
import { runStream } from './run-stream.ts';
import { summaryOf } from './run-views.ts';
import { tellCaller } from './tell-caller.ts';

const MOST_CONFLICTS = 50;

type Decision = (run: Run, command: Parameters<typeof decideCancel>[1]) => ReturnType<typeof decideCancel>;

@Controller()
export class RunCommandsController {
  constructor(
    private readonly store: EventStore,
    private readonly intake: Intake,
    private readonly finder: RunFinder,
    private readonly late: LateFirings,
    private readonly runner: Runner,
    private readonly admission: Admission,
    private readonly backlog: Backlog,
    private readonly metrics: RunMetrics,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  // Firings that are handled together share a commit.
  @OnEvent(triggerFired, 'executor', { concurrency: 256 })
  async fired({ input, ...firing }: PayloadOf<typeof triggerFired>): Promise<void> {
    const { organisationId, runId } = firing;
    if (isLate(firing) && (await this.late.hasHadItsRun(firing))) return;
    await this.intake.accept(
      input === undefined ? await this.bus.call(getFiring, { organisationId, runId }) : { ...firing, input },
    );
  }

  @Rpc(startRun)
  async start(
    { actor, workflowId, input: given, taskDescription, idempotencyKey }: RequestOf<typeof startRun>,
    { requestId }: MessageContext,
  ): Promise<ReplyOf<typeof startRun>> {
    requireScope(actor, 'runs:write');
    const deployment = deploymentOf(await requireWorkflow(this.store, actor, workflowId));
    const { organisationId, version, state } = deployment;
    if (state === 'disabled') throw new Refusal('Conflict', 'The workflow is disabled. Enable it to run it.');
    await this.backlog.requireRoom(organisationId, workflowId);
    if (pollingTriggerTypes.includes(deployment.trigger.type)) {
      const request = { organisationId, workflowId, input: given };
      return this.bus.call(pollTrigger, request, { requestId, timeoutMs: POLL_TIMEOUT_MS }).catch(asRefusal);
    }
    const runId = runIdFor(workflowId, idempotencyKey && `manual:${idempotencyKey}`);
    const firedAt = new Date().toISOString();
    const input = manualInput(deployment, given, taskDescription, Date.parse(firedAt));
    await this.intake.accept({
      runId,
      organisationId,
      workflowId,
      workflowVersion: version,
      firedAt,
      requestId,
      lane: manualLane(deployment),
      input,
    });
    return { runId };
  }

  @Rpc(cancelRun)
  async cancel(request: RequestOf<typeof cancelRun>): Promise<ReplyOf<typeof cancelRun>> {
    const { run, hasChanged } = await this.execute(request, decideCancel);
    if (hasChanged) {
      this.metrics.ended(run);
      traceRunEnd(request.runId, run);
      tellCaller(this.bus, request.runId, run);
    }
    return summaryOf(request.runId, run);
  }

  @Rpc(retryRun)
  async retry(request: RequestOf<typeof retryRun>): Promise<ReplyOf<typeof retryRun>> {
    const { run } = await this.execute(request, (state, command) => {
      requireMayRepeat(request.actor, state.origin);
      return decideRetry(state, command);
    });
    return summaryOf(request.runId, run);
  }

  @OnNotice(runInterrupted)
  interrupted({ runId }: PayloadOf<typeof runInterrupted>): void {
    this.runner.interrupt(runId);
  }

  /** Appends to a run that some replica may be driving. Each try asks that replica to give way and look. */
  private async execute({ actor, runId }: RequestOf<typeof cancelRun>, decide: Decision) {
    requireScope(actor, 'runs:write');
    let stream = await this.finder.load(actor.organisationId, runId);
    if (stream.version === 0)
      throw new Refusal('Conflict', 'The run waits for its turn in a chat session, and has not begun.');
    for (let conflicts = 0; conflicts < MOST_CONFLICTS; conflicts++) {
      const events = decide(stream.state, { at: new Date().toISOString(), by: actor.userId });
      try {
        // On a copy, because a try that loses must leave the state as it was.
        const { state } = await this.store.append(runStream, { ...stream, state: copyOf(stream.state) }, events);
        this.admission.request(stream.state.origin.workflowId);
        return { run: state as Run, hasChanged: events.length > 0 };
      } catch (error) {
        if (!(error instanceof VersionConflict)) throw error;
      } finally {
        this.bus.notify(runInterrupted, { runId });
      }
      await sleep(Math.random() * 10);
      const caughtUp = (await this.store.catchUp(runStream, stream)) as typeof stream;
      // A conflict with no new event means that the stream is gone.
      if (caughtUp.version === stream.version) throw this.finder.noSuchRun(runId);
      stream = caughtUp;
    }
    throw new Refusal('Unavailable', 'The run is too busy just now. Try again.');
  }
}

const copyOf = (run: Run): Run => ({
  ...run,
  steps: new Map(run.steps),
  open: new Set(run.open),
  dooms: new Map(run.dooms),
});

function asRefusal(error: unknown): never {
  throw error instanceof BusError && error.code === 'Timeout'
    ? new Refusal('Unavailable', 'The poll is taking long. It goes on.')
    : error;
}
