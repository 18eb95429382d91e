import { jsonObjectSchema, listOf, stringifyJson, type TokenUsage } from '@warren/contracts';
import { z } from 'zod';

/** A server's word that its stream is complete. */
export const DONE = Symbol('done');

/** A detail that is better left out than allowed to spoil a reply that has been paid for. */
export const ifValid = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);
export const tokensSchema = z.int().min(0);

const callSchema = z.looseObject({
  index: z.int().nullish(),
  id: z.string().nullish(),
  function: z
    .object({
      name: z.string().nullish(),
      arguments: z.union([z.string(), jsonObjectSchema.transform((given) => stringifyJson(given))]).nullish(),
    })
    .nullish(),
});
export type DraftCall = z.infer<typeof callSchema>;

const messageSchema = z.looseObject({ content: z.string().nullish(), tool_calls: listOf(callSchema).nullish() });
export type DraftMessage = z.infer<typeof messageSchema>;

/** A reply or a chunk in OpenAI's terms, with all that a server may leave out left out. */
export const draftSchema = z.looseObject({
  id: ifValid(z.string().min(1)),
  created: ifValid(z.number().positive()),
  model: ifValid(z.string().min(1)),
  choices: listOf(
    z.looseObject({
      index: z.int().min(0).optional(),
      message: messageSchema.nullish(),
      delta: messageSchema.nullish(),
      text: z.string().nullish(),
      finish_reason: z.string().nullish(),
    }),
  ).nullish(),
  usage: ifValid(
    z
      .looseObject({
        prompt_tokens: tokensSchema,
        completion_tokens: tokensSchema.default(0),
        total_tokens: ifValid(tokensSchema),
      })
      .nullable(),
  ),
});
export type Draft = z.infer<typeof draftSchema>;
export type DraftChoice = NonNullable<Draft['choices']>[number];
export type DraftStream = AsyncIterable<Draft | typeof DONE>;

export const usageOf = ({ usage }: Draft): TokenUsage | undefined =>
  usage ? { ...usage, total_tokens: usage.total_tokens ?? usage.prompt_tokens + usage.completion_tokens } : undefined;

/** Gemini, and some servers that mimic OpenAI, say `stop` after a tool call. */
export function finishReason(given: string | null | undefined, hasCalls: boolean): string {
  if (given && given !== 'stop') return given;
  return hasCalls ? 'tool_calls' : 'stop';
}
