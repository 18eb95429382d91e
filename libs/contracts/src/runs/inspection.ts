import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, jsonObjectSchema, jsonSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { listedRunSchema, nodeRunSchema, runEventSchema, stepErrorSchema } from './runs.ts';

const runRequest = z.object({ actor: actorSchema, runId: idSchema });

const momentRequest = runRequest.extend({
  at: z.coerce
    .number<number | string>()
    .pipe(z.int32().positive())
    .optional()
    .describe('Shows the run as it was after the event of this version.'),
});

const stepRequest = momentRequest.extend({
  step: z.string().max(1000).describe("A node's id, a step of a loop like `each[3].call`, or `trigger`."),
});

export const outlineNodeSchema = nodeRunSchema.omit({ output: true, error: true }).extend({
  id: z.string(),
  type: z.string(),
  description: z.string().nullable(),
  loop: z.string().nullable().describe('The id of the loop that it is directly in.'),
  after: z.array(z.object({ node: z.string(), port: z.string().optional() })),
  ports: z.array(z.string()),
  step: z.string().describe('The step whose status this is.'),
  port: z.string().nullable().describe('The one that it took.'),
  item: z
    .object({ index: z.int(), count: z.int() })
    .nullable()
    .describe("The item for which a loop's nodes are shown."),
});
export type OutlineNode = z.infer<typeof outlineNodeSchema>;

export const runOutlineSchema = listedRunSchema.extend({
  parentRunId: idSchema.nullable(),
  rerunOf: z.object({ runId: idSchema, from: z.string().nullable() }).nullable(),
  triggerType: z.string(),
  version: z.int().describe('Of the last event that it takes in.'),
  nodes: z.array(outlineNodeSchema),
});
export type RunOutline = z.infer<typeof runOutlineSchema>;

/** The graph and how each node stands. It holds no payload, and its size does not grow with the run's. */
export const getRunOutline = defineRpc({
  routingKey: 'executor.run.outline.v1',
  request: momentRequest.extend({
    items: z
      .string()
      .max(4000)
      .optional()
      .describe('Like `each[3],each[3].inner[0]`. Any other loop shows an item that failed or is under way, if any.'),
  }),
  reply: runOutlineSchema,
});

export const timelineEntrySchema = runEventSchema.omit({ data: true }).extend({
  step: z.string().nullable(),
  attempt: z.int().nullable(),
  error: z.string().nullable().describe("The error's code."),
});
export type TimelineEntry = z.infer<typeof timelineEntrySchema>;

/** The events without their payloads, oldest first. A cursor is the version of the last event seen. */
export const getRunTimeline = defineRpc({
  routingKey: 'executor.run.timeline.v1',
  request: runRequest.extend(pageQuerySchema.shape),
  reply: pageOf(timelineEntrySchema),
});

export const attemptSchema = z.object({
  number: z.int().describe('It starts from 1 again when the run is retried.'),
  status: nodeRunSchema.shape.status,
  startedAt: instantSchema,
  finishedAt: instantSchema.nullable(),
  error: stepErrorSchema.omit({ details: true }).nullable(),
});
export type StepAttempt = z.infer<typeof attemptSchema>;

export const stepDetailSchema = nodeRunSchema.extend({
  until: instantSchema.nullable().describe('When a waiting step goes on at the latest.'),
  history: z.array(attemptSchema).describe('Oldest first.'),
  journal: z.array(z.object({ type: z.string(), entry: jsonSchema })).describe("An agent's turns and tool calls."),
  items: z.array(nodeRunSchema.shape.status).nullable().describe("How each of a loop's items stands."),
  childRunId: idSchema.nullable().describe('The run that a `sub-workflow` node started.'),
});
export type StepDetail = z.infer<typeof stepDetailSchema>;

export const getRunStep = defineRpc({
  routingKey: 'executor.run.step.v1',
  request: stepRequest,
  reply: stepDetailSchema,
});

export const stepInputSchema = z.object({
  settings: jsonSchema.describe('With their templates filled in, or as written if there is a `fault`.'),
  fault: z.string().nullable().describe('Why the templates cannot be filled in.'),
  data: jsonObjectSchema.describe('By name, the outputs that it follows and what its templates read.'),
  usesVariables: z.boolean().describe('Variables have their present values, which the run may not have seen.'),
});
export type StepInput = z.infer<typeof stepInputSchema>;

/** Inputs are not stored. This works one out again, with `[secret NAME]` for each secret, whose value it never fetches. */
export const getStepInput = defineRpc({
  routingKey: 'executor.run.step.input.v1',
  request: stepRequest,
  reply: stepInputSchema,
});

/** A new run of the same version and trigger. It keeps the finished steps that do not follow from `from`. */
export const rerun = defineRpc({
  routingKey: 'executor.run.rerun.v1',
  request: runRequest.extend({
    from: z.string().max(1000).optional().describe('The id of a node outside any loop. Without it, all run again.'),
    idempotencyKey: z.string().min(1).max(1000).optional(),
  }),
  reply: z.object({ runId: idSchema }),
});
