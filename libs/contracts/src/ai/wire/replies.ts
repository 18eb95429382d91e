import { z } from 'zod';
import { toolCallSchema } from './messages.ts';

const tokensSchema = z.int().min(0);

export const tokenUsageSchema = z.looseObject({
  prompt_tokens: tokensSchema,
  completion_tokens: tokensSchema,
  total_tokens: tokensSchema,
});
export type TokenUsage = z.infer<typeof tokenUsageSchema>;

/** `usage` is absent when the model's server reports none. */
const envelope = { id: z.string(), created: z.number(), model: z.string(), usage: tokenUsageSchema.optional() };

export const chatCompletionSchema = z.looseObject({
  ...envelope,
  object: z.literal('chat.completion'),
  choices: z.array(
    z.looseObject({
      index: z.int(),
      message: z.looseObject({
        role: z.literal('assistant'),
        content: z.string().nullable(),
        tool_calls: z.array(toolCallSchema).optional(),
      }),
      finish_reason: z.string(),
    }),
  ),
});
export type ChatCompletion = z.infer<typeof chatCompletionSchema>;

const toolCallDeltaSchema = z.looseObject({
  index: z.int(),
  id: z.string().optional(),
  type: z.literal('function').optional(),
  function: z.looseObject({ name: z.string().optional(), arguments: z.string() }),
});
export type ToolCallDelta = z.infer<typeof toolCallDeltaSchema>;

export const chatChunkSchema = z.looseObject({
  ...envelope,
  object: z.literal('chat.completion.chunk'),
  choices: z.array(
    z.looseObject({
      index: z.int(),
      delta: z.looseObject({
        role: z.literal('assistant').optional(),
        content: z.string().nullish(),
        tool_calls: z.array(toolCallDeltaSchema).optional(),
      }),
      finish_reason: z.string().nullable(),
    }),
  ),
});
export type ChatChunk = z.infer<typeof chatChunkSchema>;

/** A whole reply of /completions, or one chunk of its stream. */
export const textCompletionSchema = z.looseObject({
  ...envelope,
  object: z.literal('text_completion'),
  choices: z.array(z.looseObject({ index: z.int(), text: z.string(), finish_reason: z.string().nullable() })),
});
export type TextCompletion = z.infer<typeof textCompletionSchema>;

export const embeddingListSchema = z.looseObject({
  object: z.literal('list'),
  model: z.string(),
  data: z.array(
    z.object({
      object: z.literal('embedding'),
      index: z.int(),
      embedding: z.union([z.array(z.number()), z.string()]).describe('A string is base64 of little-endian float32.'),
    }),
  ),
  usage: z.looseObject({ prompt_tokens: tokensSchema, total_tokens: tokensSchema }).optional(),
});
export type EmbeddingList = z.infer<typeof embeddingListSchema>;
