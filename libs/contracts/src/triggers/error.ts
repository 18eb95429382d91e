import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { anyCase, idSchema, instantSchema, jsonSchema, oneOrMany } from '../basics/values.ts';
import { severities } from '../runs/runs.ts';

export const errorConfigSchema = z.strictObject({
  filterByWorkflowIds: oneOrMany(z.string().min(1))
    .default([])
    .describe('Ids or names of workflows. Empty allows all.'),
  filterByNodeTypes: oneOrMany(z.string().min(1).toLowerCase())
    .default([])
    .describe("Types of nodes, or of a listener's trigger. Empty allows all."),
  filterBySeverity: oneOrMany(anyCase(severities))
    .default([])
    .describe('Severities that start a run. Empty allows all.'),
  includeStackTrace: z.boolean().default(true).describe('Whether the output has `error.stackTrace`.'),
});
export type ErrorConfig = z.infer<typeof errorConfigSchema>;

/** All that an error trigger is told of one failure. It holds no secret. */
export const failureSchema = z.object({
  at: instantSchema,
  code: z.string(),
  message: z.string(),
  severity: z.enum(severities),
  stackTrace: z.string().nullable(),
  workflowName: z.string(),
  node: z.object({ id: z.string(), type: z.string(), name: z.string() }).nullable(),
  context: z.record(z.string(), jsonSchema),
  inputData: jsonSchema,
});
export type Failure = z.infer<typeof failureSchema>;

/** The failure is `null` for a run that was itself handling one, so that error workflows cannot set each other off. */
export const getRunFailure = defineRpc({
  routingKey: 'executor.run.failure.v1',
  request: z.object({ organisationId: idSchema, runId: idSchema, revision: z.int() }),
  reply: z.object({ failure: failureSchema.nullable() }),
});

/** What a failure of the workflow's own trigger is reported with. */
export const describeWorkflow = defineRpc({
  routingKey: 'executor.workflow.describe.v1',
  request: z.object({ organisationId: idSchema, workflowId: idSchema }),
  reply: z.object({ name: z.string(), severity: z.enum(severities) }),
});
