import { z } from 'zod';
import { limits } from '../basics/limits.ts';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, jsonSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';

export const runStatuses = ['queued', 'running', 'waiting', 'succeeded', 'failed', 'cancelled'] as const;
export type RunStatus = (typeof runStatuses)[number];
export const hasEnded = (status: RunStatus): boolean =>
  status === 'succeeded' || status === 'failed' || status === 'cancelled';

export const severities = ['warning', 'error', 'critical'] as const;
export type Severity = (typeof severities)[number];

export const stepErrorSchema = z.object({
  code: z.string().describe('The kind of error, such as `HttpError` or `Timeout`.'),
  message: z.string(),
  details: jsonSchema.optional(),
  severity: z.enum(severities).optional().describe("Set by a `fail` node, in place of the workflow's."),
});
export type StepError = z.infer<typeof stepErrorSchema>;

export const runErrorSchema = stepErrorSchema.extend({ node: z.string().optional() });
export type RunError = z.infer<typeof runErrorSchema>;

export const runSummarySchema = z.object({
  id: idSchema,
  workflowId: idSchema,
  workflowVersion: z.int(),
  status: z.enum(runStatuses),
  createdAt: instantSchema,
  finishedAt: instantSchema.nullable(),
});
export type RunSummary = z.infer<typeof runSummarySchema>;

export const nodeRunSchema = z.object({
  status: z.enum([...runStatuses, 'skipped']),
  output: jsonSchema,
  error: stepErrorSchema.nullable(),
  attempts: z.int(),
  startedAt: instantSchema.nullable(),
  finishedAt: instantSchema.nullable(),
});
export type NodeRun = z.infer<typeof nodeRunSchema>;

export const runSchema = runSummarySchema.extend({
  workflowName: z.string(),
  parentRunId: idSchema.nullable().describe('The run whose `sub-workflow` node started this one.'),
  trigger: jsonSchema.describe("The trigger's output."),
  nodes: z.record(z.string(), nodeRunSchema).describe('By node id. A step of a loop is named like `each[3].call`.'),
  error: runErrorSchema.nullable(),
});
export type Run = z.infer<typeof runSchema>;

const runRequest = z.object({ actor: actorSchema, runId: idSchema });

export const taskDescriptionSchema = z
  .string()
  .max(limits.taskDescriptionLength)
  .describe('Needed by a workflow that has `promptForTaskDescription`.');

export const startRun = defineRpc({
  routingKey: 'executor.run.start.v1',
  request: z.object({
    actor: actorSchema,
    workflowId: idSchema,
    input: jsonSchema.default({}),
    taskDescription: taskDescriptionSchema.optional(),
    idempotencyKey: z.string().min(1).max(1000).optional(),
  }),
  reply: z.object({ runId: idSchema.nullable() }),
});

export const getRun = defineRpc({ routingKey: 'executor.run.get.v1', request: runRequest, reply: runSchema });

const boundSchema = z.iso.datetime({ offset: true }).refine((at) => !at.startsWith('000'), 'Is too long ago.');

export const runsPeriodShape = {
  from: boundSchema.optional().describe('Only runs created at this time or later.'),
  to: boundSchema.optional().describe('Only runs created before this time.'),
};

export const listedRunSchema = runSummarySchema.extend({
  workflowName: z.string(),
  error: runErrorSchema.omit({ details: true }).nullable(),
});
export type ListedRun = z.infer<typeof listedRunSchema>;

/** Newest first. */
export const listRuns = defineRpc({
  routingKey: 'executor.run.list.v1',
  request: pageQuerySchema.extend({
    actor: actorSchema,
    workflow: idSchema.optional(),
    status: z.enum(runStatuses).optional(),
    kind: z.enum(['live', 'test']).optional().describe('Test runs of drafts are listed only with `test`.'),
    ...runsPeriodShape,
  }),
  reply: pageOf(listedRunSchema),
});

/** A run that the executor has not stored yet is left out. */
export const getRunStatuses = defineRpc({
  routingKey: 'executor.run.statuses.v1',
  request: z.object({ organisationId: idSchema, runIds: z.array(idSchema).max(limits.pageSize) }),
  reply: z.record(z.string(), z.enum(runStatuses)),
});

export const runEventSchema = z.object({ version: z.int(), type: z.string(), at: instantSchema, data: jsonSchema });

/** Oldest first. A cursor is the version of the last event seen. */
export const listRunEvents = defineRpc({
  routingKey: 'executor.run.events.v1',
  request: runRequest.extend(pageQuerySchema.shape),
  reply: pageOf(runEventSchema),
});

export const cancelRun = defineRpc({
  routingKey: 'executor.run.cancel.v1',
  request: runRequest,
  reply: runSummarySchema,
});

/** Carries a failed or cancelled run on under the same id. Steps that finished are kept. */
export const retryRun = defineRpc({
  routingKey: 'executor.run.retry.v1',
  request: runRequest,
  reply: runSummarySchema,
});
