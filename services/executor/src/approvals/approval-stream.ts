import {
  type Approval,
  type Decision,
  decisions,
  idSchema,
  instantSchema,
  Refusal,
  stepSignalled,
} from '@warren/contracts';
import { defineStream, defineTable, outgoing, putRow, removeRow } from '@warren/event-store';
import { z } from 'zod';

const requestedSchema = z.object({
  type: z.literal('ApprovalRequested'),
  at: instantSchema,
  organisationId: idSchema,
  workflowId: idSchema,
  runId: idSchema,
  step: z.string(),
  message: z.string(),
  expiresAt: instantSchema,
});
export type ApprovalRequested = z.infer<typeof requestedSchema>;

const settledSchema = z.object({
  type: z.literal('ApprovalSettled'),
  at: instantSchema,
  decision: z.enum([...decisions, 'expired']),
  comment: z.string(),
  /** `null` for a decision by link, and for none. */
  by: z.object({ userId: idSchema, email: z.string() }).nullable(),
});
export type ApprovalSettled = z.infer<typeof settledSchema>;

type ApprovalEvent = ApprovalRequested | ApprovalSettled;

export interface ApprovalState {
  request?: ApprovalRequested;
  outcome?: ApprovalSettled;
}

export interface Verdict extends Pick<ApprovalSettled, 'comment' | 'by'> {
  decision: Decision;
}

/** Only those that are not settled. */
export const approvalRows = defineTable<{ id: string; organisationId: string; runId: string; requestedAt: Date }>(
  'open_approvals',
  {
    id: { type: 'uuid', primary: true },
    organisationId: { type: 'uuid' },
    runId: { type: 'uuid' },
    requestedAt: { type: 'timestamptz' },
  },
);

/** Settled or not, so that pruning finds a run's. */
const runApprovalRows = defineTable<{ runId: string; id: string }>('run_approvals', {
  runId: { type: 'uuid', primary: true },
  id: { type: 'uuid', primary: true },
});

/** The step asks again each time that it wakes. That is also when a request that is overdue expires. */
export function decideAsk({ request, outcome }: ApprovalState, asked: ApprovalRequested): ApprovalEvent[] {
  if (!request) return [asked];
  if (outcome || asked.at < request.expiresAt) return [];
  return [{ type: 'ApprovalSettled', at: asked.at, decision: 'expired', comment: '', by: null }];
}

export function statusOf(
  request: ApprovalRequested,
  outcome: ApprovalState['outcome'],
  isAwaited: boolean,
  at: string,
): Approval['status'] {
  if (outcome) return outcome.decision;
  if (at >= request.expiresAt) return 'expired';
  return isAwaited ? 'pending' : 'withdrawn';
}

export function decideVerdict(status: Approval['status'], verdict: Verdict, at: string): ApprovalEvent[] {
  if (status !== 'pending') throw new Refusal('Conflict', `The request is ${status} already.`);
  return [{ type: 'ApprovalSettled', at, ...verdict }];
}

export const approvalStream = defineStream<ApprovalState, ApprovalEvent>({
  name: 'approval',
  event: z.discriminatedUnion('type', [requestedSchema, settledSchema]),
  initial: () => ({}),
  evolve: (state, event) => (event.type === 'ApprovalRequested' ? { request: event } : { ...state, outcome: event }),
  readModels: [approvalRows, runApprovalRows],
  project({ id, state: { request, outcome } }) {
    if (!request) return [];
    const { organisationId, runId, at } = request;
    return [
      putRow(runApprovalRows, { runId, id }),
      outcome
        ? removeRow(approvalRows, { id })
        : putRow(approvalRows, { id, organisationId, runId, requestedAt: new Date(at) }),
    ];
  },
  publishes: [stepSignalled],
  announce: ({ state: { request, outcome } }) =>
    request && outcome ? [outgoing(stepSignalled, { runId: request.runId, step: request.step })] : [],
});
