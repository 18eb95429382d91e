import { Controller } from '@nestjs/common';
import {
  type Approval,
  decideApproval,
  decideApprovalLink,
  idSchema,
  instantSchema,
  listApprovals,
  readApprovalLink,
  Refusal,
  requireScope,
} from '@warren/contracts';
import { EventStore, readCursor, toPage } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { z } from 'zod';
import { runStream } from '../runs/run-stream.ts';
import { ApprovalLinks } from './approval-links.ts';
import {
  type ApprovalRequested,
  type ApprovalState,
  approvalStream,
  decideVerdict,
  statusOf,
  type Verdict,
} from './approval-stream.ts';

const noSuchApproval = () => new Refusal('NotFound', 'There is no such request for approval.');

function viewOf(
  id: string,
  request: ApprovalRequested,
  outcome: ApprovalState['outcome'],
  isAwaited: boolean,
): Approval {
  const { workflowId, runId, step, message, at: requestedAt, expiresAt } = request;
  const status = statusOf(request, outcome, isAwaited, new Date().toISOString());
  return { id, workflowId, runId, step, message, status, requestedAt, expiresAt };
}

@Controller()
export class ApprovalsController {
  constructor(
    private readonly store: EventStore,
    private readonly links: ApprovalLinks,
  ) {}

  @Rpc(listApprovals)
  async list({ actor, run, limit, cursor }: RequestOf<typeof listApprovals>): Promise<ReplyOf<typeof listApprovals>> {
    requireScope(actor, 'runs:read');
    const [after, afterId] = readCursor(z.tuple([instantSchema, idSchema]), cursor) ?? [];
    const rows = await this.store.manager.query<{ id: string }[]>(
      `SELECT approval.id FROM executor.open_approvals AS approval JOIN executor.runs AS run ON run.id = run_id
       WHERE approval.organisation_id = $1 AND run.finished_at IS NULL AND ($2::uuid IS NULL OR run_id = $2)
         AND ($3::timestamptz IS NULL OR (requested_at, approval.id) > ($3, $4::uuid))
       ORDER BY requested_at, approval.id LIMIT $5`,
      [actor.organisationId, run ?? null, after ? new Date(after) : null, afterId ?? null, limit + 1],
    );
    const approvals = [];
    for (const { id } of rows) {
      const { request, outcome } = (await this.store.load(approvalStream, id)).state;
      if (request) approvals.push(viewOf(id, request, outcome, true));
    }
    return toPage(approvals, limit, { item: (each) => each, sortKey: ({ requestedAt, id }) => [requestedAt, id] });
  }

  @Rpc(decideApproval)
  async decide({ actor, approvalId, ...verdict }: RequestOf<typeof decideApproval>): Promise<Approval> {
    requireScope(actor, 'runs:write');
    const { request } = (await this.store.load(approvalStream, approvalId)).state;
    if (request?.organisationId !== actor.organisationId) throw noSuchApproval();
    return this.settle(approvalId, { ...verdict, by: { userId: actor.userId, email: actor.email } });
  }

  @Rpc(readApprovalLink)
  async readLink({ token }: RequestOf<typeof readApprovalLink>): Promise<Approval> {
    const id = this.idIn(token);
    const { request, outcome, isAwaited } = await this.load(id);
    return viewOf(id, request, outcome, isAwaited);
  }

  @Rpc(decideApprovalLink)
  decideLink({ token, ...verdict }: RequestOf<typeof decideApprovalLink>): Promise<Approval> {
    return this.settle(this.idIn(token), { ...verdict, by: null });
  }

  private idIn(token: string): string {
    const id = this.links.verify(token);
    if (!id) throw noSuchApproval();
    return id;
  }

  private async load(id: string) {
    const { request, outcome } = (await this.store.load(approvalStream, id)).state;
    if (!request) throw noSuchApproval();
    const { open } = (await this.store.load(runStream, request.runId)).state;
    return { request, outcome, isAwaited: open.has(request.step) };
  }

  /** Of two decisions at once, the version check lets one through, and the other then finds it settled. */
  private async settle(id: string, verdict: Verdict): Promise<Approval> {
    const { request, isAwaited } = await this.load(id);
    const at = new Date().toISOString();
    const { state } = await this.store.execute(approvalStream, id, ({ outcome }) =>
      decideVerdict(statusOf(request, outcome, isAwaited, at), verdict, at),
    );
    return viewOf(id, request, state.outcome, isAwaited);
  }
}
