import { idSchema, instantSchema, jsonSchema, runErrorSchema, stepErrorSchema } from '@warren/contracts';
import { z } from 'zod';
import { placementSchema } from '../secrets/concealed.ts';

const event = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.object({ type: z.literal(type), at: instantSchema, ...shape });

const attempt = { step: z.string(), attempt: z.int() };
const secrets = z.array(placementSchema).optional();

/** What a step that works in stages may write in its journal. Only its node knows what each `entry` holds. */
const entryTypeSchema = z.enum([
  'AgentResolved',
  'AgentStarted',
  'ModelTurnFinished',
  'ToolCallStarted',
  'ToolCallFinished',
  'ConversationCompacted',
]);
export type EntryType = z.infer<typeof entryTypeSchema>;

/** Only the events named `Run…` change a run's status or its holder, which is the replica that drives it. */
export const runEventSchema = z.discriminatedUnion('type', [
  event('RunCreated', {
    organisationId: idSchema,
    workflowId: idSchema,
    workflowVersion: z.int(),
    trigger: jsonSchema,
    requestId: z.string().optional(),
    traceparent: z.string().optional(),
    replyTo: z.string().optional(),
    // `ancestors` are the workflows of the runs above, outermost first.
    parent: z
      .object({ runId: idSchema, step: z.string(), isWaiting: z.boolean(), ancestors: z.array(idSchema) })
      .optional(),
    lane: z.object({ id: idSchema, limit: z.int() }).optional(),
    // The steps that it keeps of that run follow this event, with the times that they had.
    rerunOf: z.object({ runId: idSchema, from: z.string().nullable(), by: idSchema }).optional(),
  }),
  event('RunStarted', { holder: idSchema }),
  // Without a holder, whichever replica sees that `until` has come takes the run.
  event('RunWaiting', { until: instantSchema, holder: idSchema.nullable() }),
  event('RunResumed', { holder: idSchema }),
  event('RunSucceeded', {}),
  event('RunFailed', { error: runErrorSchema }),
  // `by` is a user, or `null` for another run. `key` names the `retry-run` step that asked.
  event('RunCancelled', { by: idSchema.nullable() }),
  event('RunRetried', { by: idSchema.nullable(), key: z.string().optional() }),

  event('StepStarted', attempt),
  event('StepWaiting', { ...attempt, until: instantSchema }),
  event('StepPending', { ...attempt, until: instantSchema }),
  event('StepRetrying', { ...attempt, error: stepErrorSchema, until: instantSchema }),
  event('StepLooping', { ...attempt, items: jsonSchema, secrets, concurrency: z.int() }),
  event('StepSucceeded', {
    ...attempt,
    output: jsonSchema,
    secrets,
    port: z.string().optional(),
    isReply: z.literal(true).optional(),
  }),
  event('StepFailed', { ...attempt, error: stepErrorSchema, isHandled: z.boolean() }),
  event('StepSkipped', { step: z.string() }),
  z.object({ type: entryTypeSchema, at: instantSchema, ...attempt, entry: jsonSchema, secrets }),
]);

export type RunEvent = z.infer<typeof runEventSchema>;
export type StepEvent = Extract<RunEvent, { step: string }>;
export type EntryEvent = Extract<RunEvent, { type: EntryType }>;
export type RunCreated = Extract<RunEvent, { type: 'RunCreated' }>;

export const isStepEvent = (given: RunEvent): given is StepEvent => 'step' in given;
