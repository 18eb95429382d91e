import { Controller } from '@nestjs/common';
import { DRAFT_VERSION, Refusal, requireScope, rerun, runIdFor } from '@warren/contracts';
import { emptyStream, EventStore, VersionConflict } from '@warren/event-store';
import type { MessageContext, ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { currentTraceparent } from '@warren/runtime';
import { requireMayRepeat } from '../drafts/require-may-repeat.ts';
import { Admission } from '../engine/admission.ts';
import { requireWorkflow } from '../workflows/require-workflow.ts';
import { Versions } from '../workflows/versions.ts';
import { decideKeptSteps } from './rerun-decision.ts';
import type { RunCreated } from './run-events.ts';
import { RunFinder } from './run-finder.ts';
import { runStream } from './run-stream.ts';

/**
 * Repeating a finished step takes a new run. Idempotency keys, sub-workflows' runs and approvals all derive from the
 * run's id, so under the old one the step would only be given its first answer again.
 */
@Controller()
export class RerunsController {
  constructor(
    private readonly store: EventStore,
    private readonly finder: RunFinder,
    private readonly versions: Versions,
    private readonly admission: Admission,
  ) {}

  @Rpc(rerun, { concurrency: 4 })
  async rerun(request: RequestOf<typeof rerun>, { requestId }: MessageContext): Promise<ReplyOf<typeof rerun>> {
    const { actor, from, idempotencyKey } = request;
    requireScope(actor, 'runs:write');
    const { origin, events } = await this.finder.history(actor.organisationId, request.runId);
    requireMayRepeat(actor, origin);
    const { organisationId, workflowId, workflowVersion, trigger, lane } = origin;
    const isDraft = workflowVersion === DRAFT_VERSION;
    if (!isDraft && (await requireWorkflow(this.store, actor, workflowId)).state === 'disabled') {
      throw new Refusal('Conflict', 'The workflow is disabled. Enable it to run it.');
    }
    const kept = decideKeptSteps(events, (await this.versions.get(workflowId, workflowVersion)).graph, from);
    const created: RunCreated = {
      ...{ type: 'RunCreated', at: new Date().toISOString(), requestId, traceparent: currentTraceparent() },
      ...{ organisationId, workflowId, workflowVersion, trigger, lane },
      rerunOf: { runId: request.runId, from: from ?? null, by: actor.userId },
    };
    const runId = runIdFor(request.runId, idempotencyKey && `rerun:${idempotencyKey}`);
    try {
      await this.store.transaction(async (transaction) => {
        // Its blobs and its draft could be pruned with it, until the new run names them too.
        if (!(await transaction.keep(runStream, request.runId))) throw this.finder.noSuchRun(request.runId);
        await transaction.append(runStream, emptyStream(runStream, runId), [created, ...kept]);
      });
    } catch (error) {
      if (!(error instanceof VersionConflict)) throw error;
    }
    this.admission.request(workflowId);
    return { runId };
  }
}
