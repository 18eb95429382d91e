import { z } from 'zod';
import { defineEvent, defineNotice, defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, jsonSchema } from '../basics/values.ts';
import { runErrorSchema } from './runs.ts';

const runEnd = z.object({
  runId: idSchema,
  organisationId: idSchema,
  workflowId: idSchema,
  workflowVersion: z.int(),
  revision: z.int().describe('A retried run ends again, with a higher revision.'),
  at: instantSchema,
});

export const runSucceeded = defineEvent({ routingKey: 'run.succeeded.v1', payload: runEnd, groups: [] });
export const runCancelled = defineEvent({ routingKey: 'run.cancelled.v1', payload: runEnd, groups: [] });
export const runFailed = defineEvent({
  routingKey: 'run.failed.v1',
  payload: runEnd.extend({ error: runErrorSchema.omit({ details: true }) }),
  groups: ['trigger-ingress'],
});

/** What a waiting caller is told: what `webhook-response` said, or else how the run ended. */
export const runReplySchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('response'),
    status: z.int().min(200).max(599),
    headers: z.record(z.string(), z.string()),
    body: jsonSchema.describe('A string is sent as text, `null` as no body, and anything else as JSON.'),
  }),
  z.object({ kind: z.literal('ended'), status: z.enum(['succeeded', 'failed', 'cancelled']) }),
]);
export type RunReply = z.infer<typeof runReplySchema>;

/** Sent to a firing's `replyTo`. A large reply is left out, and is fetched with `getRunReply`. */
export const runReplied = defineNotice({
  routingKey: 'run.replied.v1',
  payload: z.object({ runId: idSchema, reply: runReplySchema.optional() }),
});

/** The reply is `null` while the run has none, or has not reached the executor. */
export const getRunReply = defineRpc({
  routingKey: 'executor.run.reply.v1',
  confidential: true,
  request: z.object({
    organisationId: idSchema,
    runId: idSchema,
    masked: z.boolean().default(false).describe('Leaves secrets out, for a caller that stores the reply.'),
  }),
  reply: z.object({ reply: runReplySchema.nullable() }),
});

/** The run's stream has events that its holder did not write, such as a cancellation. */
export const runInterrupted = defineNotice({
  routingKey: 'run.interrupted.v1',
  payload: z.object({ runId: idSchema }),
});

/** What a pending step waits for has happened, so it should look again. */
export const stepSignalled = defineEvent({
  routingKey: 'run.step.signalled.v1',
  payload: z.object({ runId: idSchema, step: z.string().max(1000) }),
  groups: ['executor'],
});

export const signalsWaiting = defineNotice({ routingKey: 'run.signals.waiting.v1', payload: z.object({}) });

/** The run was cancelled or timed out while it may have been waiting for sub-workflows. */
export const childrenAbandoned = defineEvent({
  routingKey: 'run.children.abandoned.v1',
  payload: z.object({ runId: idSchema }),
  groups: ['executor'],
});
