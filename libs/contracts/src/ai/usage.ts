import { z } from 'zod';
import { defineNotice, defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, labelSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';

const momentSchema = z.union(
  [z.iso.datetime({ offset: true }), z.iso.date()],
  'Must be like `2030-01-31T12:00:00Z` or `2030-01-31`.',
);

export const usageFilterSchema = z.object({
  from: momentSchema.optional().describe('A time, or a day in UTC.'),
  to: momentSchema.optional().describe('A time, or a day in UTC, which is included.'),
  key: idSchema.optional().describe('The id of an API key.'),
  model: labelSchema(200).optional().describe('The name of an LLM configuration.'),
  run: idSchema.optional().describe('The id of a run.'),
});
export type UsageFilter = z.infer<typeof usageFilterSchema>;

export const usageGroups = ['key', 'model', 'run', 'day'] as const;
export type UsageGroup = (typeof usageGroups)[number];

const splitAtCommas = (given: unknown) =>
  [given].flat().flatMap((item) => (typeof item === 'string' ? item.split(',').map((part) => part.trim()) : item));

export const usageSchema = z.object({
  keyId: idSchema.nullable().optional().describe('When grouped by key. `null` for the calls of runs.'),
  model: z.string().optional().describe('When grouped by model: the configuration that answered.'),
  runId: idSchema.nullable().optional().describe('When grouped by run. `null` for calls over HTTP.'),
  day: z.iso.date().optional().describe('When grouped by day, in UTC.'),
  requests: z.number(),
  failedRequests: z.number().describe('Those of `requests` that ended in an error or were cut.'),
  promptTokens: z.number(),
  completionTokens: z.number(),
  totalTokens: z.number(),
  estimatedTokens: z.number().describe('Those of `totalTokens` that Warren estimated, as the provider gave no count.'),
});
export type Usage = z.infer<typeof usageSchema>;

/** Needs `ai-gateway:read`. Usage is kept by the hour, so every hour that `from` and `to` touch counts. */
export const listUsage = defineRpc({
  routingKey: 'ai-gateway.usage.list.v1',
  request: pageQuerySchema.extend({
    actor: actorSchema,
    ...usageFilterSchema.shape,
    groupBy: z
      .preprocess(splitAtCommas, z.array(z.enum(usageGroups)))
      .optional()
      .describe("Such as `day,model`. Without it, the one item is the organisation's total."),
  }),
  reply: pageOf(usageSchema),
});

export const loggedPromptSchema = z.object({
  id: idSchema,
  at: instantSchema,
  keyId: idSchema.nullable(),
  runId: idSchema.nullable(),
  requestId: z.string().describe('The `X-Request-Id` that the provider got.'),
  model: z.string(),
  request: z.string().describe('The request as JSON text.'),
  reply: z
    .string()
    .describe('What the model wrote, with its tool calls, and then the message of an error if there was one.'),
  truncated: z.boolean().describe('Whether `request` or `reply` was too long to keep whole.'),
});
export type LoggedPrompt = z.infer<typeof loggedPromptSchema>;

/** Needs `ai-gateway:admin`. Newest first. Only configurations with `logPrompts` have any. */
export const listPrompts = defineRpc({
  routingKey: 'ai-gateway.prompt.list.v1',
  confidential: true,
  request: pageQuerySchema.extend({ actor: actorSchema, ...usageFilterSchema.shape }),
  reply: pageOf(loggedPromptSchema),
});

/** Needs `ai-gateway:admin`. Without a filter, it deletes all of the organisation's. */
export const deletePrompts = defineRpc({
  routingKey: 'ai-gateway.prompt.delete.v1',
  request: usageFilterSchema.extend({ actor: actorSchema }),
  reply: z.object({ deleted: z.int() }),
});

const limitSchema = (description: string) => z.int().min(0).nullable().default(null).describe(description);

/** `null` is no limit. */
export const aiLimitsSchema = z.object({
  requestsPerMinute: limitSchema('A minute starts with its first call.'),
  tokensPerMinute: limitSchema('Prompt and completion tokens.'),
  tokensPerDay: limitSchema('A budget for each day in UTC.'),
  tokensPerMonth: limitSchema('A budget for each month in UTC.'),
  tokensTotal: limitSchema('A budget that never starts again.'),
});
export type AiLimits = z.infer<typeof aiLimitsSchema>;

export const keyLimitsSchema = aiLimitsSchema.extend({
  keyId: idSchema,
  used: z
    .record(aiLimitsSchema.keyof(), z.number())
    .describe('What counts against each limit now. Counting starts when the key gets limits.'),
  reservedTokens: z.number().describe('Held for calls under way.'),
});
export type KeyLimits = z.infer<typeof keyLimitsSchema>;

const keyRequestSchema = z.object({ actor: actorSchema, keyId: idSchema });

/** Needs `ai-gateway:admin`. Replaces all of the key's limits, and keeps what is used. */
export const putKeyLimits = defineRpc({
  routingKey: 'ai-gateway.key-limits.put.v1',
  request: keyRequestSchema.extend(aiLimitsSchema.shape),
  reply: keyLimitsSchema,
});

/** Any key may read its own. Its user's other keys need `ai-gateway:read`, and the rest `ai-gateway:admin`. */
export const getKeyLimits = defineRpc({
  routingKey: 'ai-gateway.key-limits.get.v1',
  request: keyRequestSchema,
  reply: keyLimitsSchema,
});

/** Needs `ai-gateway:admin`. Forgets what is used too. */
export const deleteKeyLimits = defineRpc({
  routingKey: 'ai-gateway.key-limits.delete.v1',
  request: keyRequestSchema,
  reply: nothingSchema,
});

/** Tells the gateway's replicas that the key's calls must be counted from now on. */
export const keyLimited = defineNotice({
  routingKey: 'ai-gateway.key.limited.v1',
  payload: z.object({ keyId: idSchema }),
});
