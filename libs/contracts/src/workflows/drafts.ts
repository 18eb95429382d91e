import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { faultSchema } from '../basics/refusal.ts';
import { idSchema, jsonSchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { taskDescriptionSchema } from '../runs/runs.ts';

/** The `workflowVersion` of a test run. Its `workflowId` is its own, and names no deployed workflow. */
export const DRAFT_VERSION = 0;

// Both are confidential, because a file may hold a literal secret.
export const validateWorkflow = defineRpc({
  routingKey: 'executor.draft.validate.v1',
  confidential: true,
  request: z.object({ actor: actorSchema, source: z.string() }),
  reply: z.object({ faults: z.array(faultSchema), warnings: z.array(z.string()) }),
});

export const startTestRun = defineRpc({
  routingKey: 'executor.draft.run.v1',
  confidential: true,
  request: z.object({
    actor: actorSchema,
    source: z.string().describe('A workflow file.'),
    input: jsonSchema.default({}).describe("Stands for the trigger's output."),
    taskDescription: taskDescriptionSchema.optional(),
  }),
  reply: z.object({ runId: idSchema }),
});
