import { jsonObjectSchema, listOf, stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import { loadedId, newId } from '../call-ids.ts';
import { readReply } from '../failure.ts';
import { type Draft, type DraftCall, ifValid, tokensSchema } from '../replies/draft.ts';
import { cutAt } from './blank-stops.ts';

const FINISH_REASONS = new Map([
  ['max_tokens', 'length'],
  ['model_context_window_exceeded', 'length'],
  ['refusal', 'content_filter'],
]);

type Member = z.ZodObject<{ type: z.ZodLiteral<string> }>;

/** Anthropic adds types within a version of its API. One that is not among `members` reads as `undefined`. */
export function knownTypes<const Members extends readonly [Member, ...Member[]]>(members: Members) {
  const types = new Set(members.map(({ shape }) => shape.type.value));
  return z
    .looseObject({ type: z.string() })
    .transform((given): unknown => (types.has(given.type) ? given : undefined))
    .pipe(z.discriminatedUnion('type', members).optional());
}

export const thoughtSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('thinking'), thinking: z.string().default(''), signature: z.string().default('') }),
  z.object({ type: z.literal('redacted_thinking'), data: z.string() }),
]);
export type Thought = z.infer<typeof thoughtSchema>;

const toolUseSchema = z.object({
  type: z.literal('tool_use'),
  id: z.string().default(() => newId('call_')),
  name: z.string(),
  input: jsonObjectSchema.default({}),
});
export const blockSchema = knownTypes([
  z.object({ type: z.literal('text'), text: z.string().default('') }),
  toolUseSchema,
  ...thoughtSchema.options,
]);

export const countsSchema = ifValid(
  z.object({
    input_tokens: ifValid(tokensSchema),
    output_tokens: ifValid(tokensSchema),
    cache_creation_input_tokens: ifValid(tokensSchema),
    cache_read_input_tokens: ifValid(tokensSchema),
  }),
);
export type Counts = z.infer<typeof countsSchema>;

export const headSchema = z.object({ id: ifValid(z.string()), model: ifValid(z.string()), usage: countsSchema });
const messageSchema = headSchema.extend({ content: listOf(blockSchema), stop_reason: z.string().nullish() });

export const finishOf = (reason: string | null | undefined) => FINISH_REASONS.get(reason ?? '') ?? 'stop';

/** OpenAI counts cached tokens as part of the prompt, and Anthropic beside it. */
export function usageOf(counts: Counts): Draft['usage'] {
  if (counts?.input_tokens === undefined && counts?.output_tokens === undefined) return undefined;
  const { input_tokens: input = 0, output_tokens: output = 0 } = counts;
  const { cache_creation_input_tokens: written = 0, cache_read_input_tokens: read = 0 } = counts;
  return {
    prompt_tokens: input + written + read,
    completion_tokens: output,
    ...(read > 0 && { prompt_tokens_details: { cached_tokens: read } }),
  };
}

/** A call's id carries the thinking that led to it. */
export const callIdOf = (id: string, thoughts: Thought[]) =>
  thoughts.length > 0 ? loadedId(id, 'anthropic', thoughts) : id;

/** JSON that was asked for in words may come in a code fence all the same. */
const unfenced = (text: string) => /^```(?:json)?\n([^]*)\n```$/.exec(text.trim())?.[1] ?? text;

export function readMessage(reply: unknown, isJson: boolean, blankStops: string[]): Draft {
  const { id, model, content, stop_reason: reason, usage } = readReply(messageSchema, reply);
  const thoughts: Thought[] = [];
  const calls: DraftCall[] = [];
  let text = '';
  let reasoning = '';
  let cut: string | undefined;
  for (const block of content) {
    if (block?.type === 'text') {
      text += block.text;
      cut = cutAt(blankStops, text);
      if (cut !== undefined) break;
    } else if (block?.type === 'tool_use') {
      const called = { name: block.name, arguments: stringifyJson(block.input) };
      calls.push({ id: callIdOf(block.id, thoughts.splice(0)), function: called });
    } else if (block) {
      thoughts.push(block);
      if (block.type === 'thinking') reasoning += block.thinking;
    }
  }
  text = cut ?? text;
  const message = {
    content: text === '' && calls.length > 0 ? null : isJson ? unfenced(text) : text,
    tool_calls: calls,
    ...(reasoning && { reasoning_content: reasoning }),
  };
  const finish_reason = cut === undefined ? finishOf(reason) : 'stop';
  return { id, model, choices: [{ message, finish_reason }], usage: usageOf(usage) };
}
