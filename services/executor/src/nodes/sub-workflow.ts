import { hasEnded, jsonSchema } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../steps/step-failure.ts';
import { defineNode, pendingOnChildren } from './node-type.ts';

export const subWorkflowNode = defineNode({
  type: 'sub-workflow',
  summary: 'Runs another workflow, and gives its result.',
  output: '`{runId, output}`.',
  config: z.strictObject({
    workflow: z.string().min(1).describe('Its name or id.'),
    input: jsonSchema.default({}).describe("The other run's `trigger`."),
    wait: z.boolean().default(true).describe('Whether to wait for the other run to end.'),
  }),
  isOpenEnded: true,
  isInternal: true,
  async perform({ workflow, input, wait }, { caller, idempotencyKey: runId, isResumed, mask, tools }) {
    const order = { runId, workflow, input: mask(input), isAwaited: wait, retries: wait && !isResumed };
    const { status, error, result } = await tools.runs.ensureChild(caller, order);
    if (!wait || status === 'succeeded') return { output: { runId, output: wait ? result : null } };
    if (!hasEnded(status)) return pendingOnChildren();
    if (!error) throw new StepFailure('SubWorkflowCancelled', 'The other run was cancelled.', { details: { runId } });
    const details = { runId, node: error.node ?? null, details: error.details ?? null };
    throw new StepFailure(error.code, error.message, { details, retryable: true, severity: error.severity });
  },
});
