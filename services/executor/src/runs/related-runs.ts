import { Inject, Injectable } from '@nestjs/common';
import { idSchema, labelSchema, limits, runInterrupted } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { IsNull, Not } from 'typeorm';
import { Admission } from '../engine/admission.ts';
import { Intake } from '../engine/intake.ts';
import { traceRunEnd } from '../engine/run-trace.ts';
import type { Caller, ChildOrder, RunTools } from '../nodes/node-type.ts';
import { StepFailure } from '../steps/step-failure.ts';
import { Versions } from '../workflows/versions.ts';
import { deploymentOf, workflowRows } from '../workflows/workflow-stream.ts';
import { manualInput, manualLane } from './manual-input.ts';
import { decideAutomaticRetry, decideCancelChild, hasAbandonedChildren } from './run-decisions.ts';
import { exists } from './run-state.ts';
import { runRows, runStream } from './run-stream.ts';
import { resultOf } from './run-views.ts';

/** What one run may do to others of its organisation. Each deed is safe to repeat. */
@Injectable()
export class RelatedRuns implements RunTools {
  constructor(
    private readonly store: EventStore,
    private readonly intake: Intake,
    private readonly admission: Admission,
    private readonly versions: Versions,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  async workflowOf({ origin }: Caller, given: string) {
    const { id, version } = await this.findWorkflow(origin.organisationId, given);
    return { id, workflow: await this.versions.get(id, version) };
  }

  async ensureChild(caller: Caller, order: ChildOrder) {
    let { state } = await this.store.load(runStream, order.runId);
    if (!exists(state)) {
      await this.startChild(caller, order);
      await this.cancelIfAbandoned(caller.runId);
      ({ state } = await this.store.load(runStream, order.runId));
    } else if (order.retries) {
      const retried = { type: 'RunRetried', at: new Date().toISOString(), by: null } as const;
      ({ state } = await this.store.execute(runStream, order.runId, ({ status }) =>
        status === 'failed' || status === 'cancelled' ? [retried] : [],
      ));
    }
    if (!exists(state)) throw new Error(`Run ${order.runId} was not stored.`);
    const { status, error, origin } = state;
    if (status === 'queued') this.admission.request(origin.workflowId);
    const workflow = await this.versions.get(origin.workflowId, origin.workflowVersion);
    return { status, error, result: status === 'succeeded' ? resultOf(state, workflow) : null };
  }

  async retry({ origin }: Caller, runId: string, { key, most }: { key: string; most: number }) {
    const { state } = await this.store.execute(runStream, runId, (run) => {
      if (run.origin?.organisationId !== origin.organisationId)
        throw new StepFailure('NotFound', `There is no run ${runId}.`);
      return decideAutomaticRetry(run, key, most, new Date().toISOString());
    });
    if (exists(state)) this.admission.request(state.origin.workflowId);
    const retries = state.retryKeys.length;
    if (state.retryKeys.includes(key)) return { outcome: 'retried', retries } as const;
    return { outcome: state.status === 'failed' ? 'exhausted' : 'skipped', retries } as const;
  }

  /** Cancels the runs that a run was waiting for, unless it has been retried meanwhile. */
  async cancelChildren(parentId: string): Promise<void> {
    if (!hasAbandonedChildren((await this.store.load(runStream, parentId)).state)) return;
    for (const { id } of await this.store.manager.findBy(runRows, { parentId, finishedAt: IsNull() })) {
      const giveWay = () => this.bus.notify(runInterrupted, { runId: id });
      const { state, events } = await this.store.execute(runStream, id, (child) => {
        giveWay();
        return decideCancelChild(child, new Date().toISOString());
      });
      giveWay();
      if (exists(state) && events.length > 0) traceRunEnd(id, state);
    }
  }

  /** A parent that was cancelled while it started a child may have looked for its children too early. */
  private async cancelIfAbandoned(parentId: string): Promise<void> {
    const hasEnded = await this.store.manager.existsBy(runRows, { id: parentId, finishedAt: Not(IsNull()) });
    if (hasEnded) await this.cancelChildren(parentId);
  }

  private async startChild({ runId: parentId, step, origin }: Caller, order: ChildOrder): Promise<void> {
    const { organisationId, requestId } = origin;
    const ancestors = [...(origin.parent?.ancestors ?? []), origin.workflowId];
    if (ancestors.length > limits.subWorkflowDepth) {
      throw new StepFailure('LimitExceeded', `Sub-workflows nest deeper than the limit of ${limits.subWorkflowDepth}.`);
    }
    const row = await this.findWorkflow(organisationId, order.workflow);
    if (row.state === 'disabled')
      throw new StepFailure('Conflict', `The workflow "${order.workflow}" is disabled.`, { retryable: true });
    const deployment = deploymentOf(row);
    const lane = manualLane(deployment);
    if (order.isAwaited && (row.maxConcurrent !== null || lane) && ancestors.includes(row.id)) {
      throw new StepFailure('InvalidSetting', 'A workflow with `maxConcurrent` cannot wait for a run of itself.');
    }
    const now = Date.now();
    const input = manualInput(deployment, order.input, undefined, now);
    const firing = {
      runId: order.runId,
      organisationId,
      workflowId: row.id,
      workflowVersion: row.version,
      requestId,
      lane,
    };
    const parent = { runId: parentId, step, isWaiting: order.isAwaited, ancestors };
    await this.intake.accept({ ...firing, firedAt: new Date(now).toISOString(), input }, parent);
  }

  private async findWorkflow(organisationId: string, given: string) {
    const id = idSchema.safeParse(given).data;
    const name = labelSchema(limits.workflowNameLength).normalize().safeParse(given).data ?? '';
    const live = { organisationId, state: Not('deleted' as const) };
    const row = await this.store.manager.findOneBy(workflowRows, [{ ...live, name }, ...(id ? [{ ...live, id }] : [])]);
    if (!row) throw new StepFailure('NotFound', `There is no workflow "${given}".`);
    return row;
  }
}
