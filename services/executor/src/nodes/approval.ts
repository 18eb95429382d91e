import { z } from 'zod';
import { defineNode } from './node-type.ts';
import { numeric, requiredJson, textOf } from './setting-schemas.ts';

const DAY_IN_SECONDS = 86_400;
const MESSAGE_LENGTH = 10_000;

export const approvalNode = defineNode({
  type: 'approval',
  summary: 'Waits for a person to approve or reject, by a signed link or through the API.',
  output: '`{decision, approved, comment, by, decidedAt}`.',
  config: z.strictObject({
    message: requiredJson.default('Approve this run?').describe('What the person is asked.'),
    expiresInSeconds: numeric(
      z
        .number()
        .positive()
        .max(365 * DAY_IN_SECONDS),
    )
      .default(7 * DAY_IN_SECONDS)
      .describe('How long to wait for a decision.'),
  }),
  isOpenEnded: true,
  isInternal: true,
  needsPort: true,
  ports: () => ['approved', 'rejected', 'expired'],
  async perform({ message, expiresInSeconds }, { caller, idempotencyKey, mask, tools }) {
    const { runId, step, origin } = caller;
    const now = Date.now();
    const { request, outcome } = await tools.askApproval(idempotencyKey, {
      type: 'ApprovalRequested',
      at: new Date(now).toISOString(),
      organisationId: origin.organisationId,
      workflowId: origin.workflowId,
      runId,
      step,
      message: textOf(mask(message)).slice(0, MESSAGE_LENGTH),
      expiresAt: new Date(now + expiresInSeconds * 1000).toISOString(),
    });
    if (!outcome) return { pendingUntil: new Date(request?.expiresAt ?? now) };
    const { decision, comment, by, at: decidedAt } = outcome;
    return { output: { decision, approved: decision === 'approved', comment, by, decidedAt }, port: decision };
  },
});
