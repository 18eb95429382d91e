import { z } from 'zod';

export * from './wire/messages.ts';
export { camelCase, listOf } from './wire/reading.ts';
export * from './wire/replies.ts';
export * from './wire/requests.ts';

/** `openai` stands for any server that speaks OpenAI's API. */
export const providerNames = ['openai', 'anthropic', 'gemini'] as const;
export type ProviderName = (typeof providerNames)[number];

/** The fields of OpenAI's error object, with the HTTP status that goes with them. */
export const aiErrorSchema = z.object({
  status: z.int(),
  message: z.string(),
  type: z.string(),
  param: z.string().nullable(),
  code: z.string().nullable(),
  retryAfterMs: z.number().optional(),
});
export type AiErrorFields = z.infer<typeof aiErrorSchema>;
