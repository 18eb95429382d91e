import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';

/** Where an approval's link leads. Its token is in the query, which no log records. */
export const APPROVAL_PATH = '/_warren/approval';
export const APPROVAL_COMMENT_LENGTH = 5000;

export const decisions = ['approved', 'rejected'] as const;
export type Decision = (typeof decisions)[number];

export const approvalSchema = z.object({
  id: idSchema,
  workflowId: idSchema,
  runId: idSchema,
  step: z.string(),
  message: z.string(),
  status: z.enum(['pending', ...decisions, 'expired', 'withdrawn']).describe('`withdrawn` while its run has ended.'),
  requestedAt: instantSchema,
  expiresAt: instantSchema,
});
export type Approval = z.infer<typeof approvalSchema>;

const decision = { decision: z.enum(decisions), comment: z.string().max(APPROVAL_COMMENT_LENGTH).default('') };

/** Those that wait for a decision, oldest first. */
export const listApprovals = defineRpc({
  routingKey: 'executor.approval.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema, run: idSchema.optional() }),
  reply: pageOf(approvalSchema),
});

/** Refuses with `Conflict` unless it is pending. */
export const decideApproval = defineRpc({
  routingKey: 'executor.approval.decide.v1',
  request: z.object({ actor: actorSchema, approvalId: idSchema, ...decision }),
  reply: approvalSchema,
});

const token = z.string().max(200);

export const readApprovalLink = defineRpc({
  routingKey: 'executor.approval.link.read.v1',
  confidential: true,
  request: z.object({ token }),
  reply: approvalSchema,
});

export const decideApprovalLink = defineRpc({
  routingKey: 'executor.approval.link.decide.v1',
  confidential: true,
  request: z.object({ token, ...decision }),
  reply: approvalSchema,
});
