import { z } from 'zod';
import { isJsonObject } from '../../basics/json.ts';
import { jsonObjectSchema } from '../../basics/values.ts';
import { chatMessageSchema } from './messages.ts';
import { eitherSpelling, isFilled, listOf, nameSchema, oneOf } from './reading.ts';

const EMPTY = 'Must not be empty.';
const countSchema = z.int().min(1);
const choicesSchema = countSchema.max(128);
const textSchema = z.string();
const textsSchema = listOf(textSchema);
const functionType = z.literal('function', 'Must be "function".');

const toolSchema = z.looseObject({
  type: functionType,
  function: z.looseObject({
    name: nameSchema,
    description: z.string().nullish(),
    parameters: jsonObjectSchema.nullish(),
    strict: z.boolean().nullish(),
  }),
});
export type ChatTool = z.infer<typeof toolSchema>;

const toolModeSchema = z.enum(['none', 'auto', 'required']);
const namedToolSchema = z.looseObject({ type: functionType, function: z.looseObject({ name: nameSchema }) });
const toolChoiceSchema = oneOf('"none", "auto", "required" or a named function', (given) => {
  if (typeof given === 'string') return toolModeSchema;
  return isJsonObject(given) ? namedToolSchema : undefined;
});

const responseFormatSchema = eitherSpelling({
  type: z.enum(['text', 'json_object', 'json_schema']),
  json_schema: z
    .looseObject({
      name: nameSchema.default('response'),
      schema: jsonObjectSchema.optional(),
      strict: z.boolean().nullish(),
    })
    .optional(),
}).refine((format) => format.type !== 'json_schema' || format.json_schema, {
  path: ['json_schema'],
  error: 'Is required.',
});

const generation = {
  model: nameSchema,
  stream: z.boolean().nullish(),
  stream_options: eitherSpelling({ include_usage: z.boolean().nullish() }, ['include_obfuscation']).nullish(),
  max_tokens: countSchema.nullish(),
  temperature: z.number().min(0).max(2).nullish(),
  top_p: z.number().min(0).max(1).nullish(),
  frequency_penalty: z.number().min(-2).max(2).nullish(),
  presence_penalty: z.number().min(-2).max(2).nullish(),
  n: choicesSchema.nullish(),
  stop: oneOf('a string or an array of strings', (given) => {
    if (typeof given === 'string') return textSchema;
    return Array.isArray(given) ? textsSchema : undefined;
  }).nullish(),
};

export const chatRequestSchema = eitherSpelling(
  {
    ...generation,
    messages: listOf(chatMessageSchema).refine(isFilled, EMPTY),
    max_completion_tokens: countSchema.nullish(),
    tools: listOf(toolSchema).nullish(),
    tool_choice: toolChoiceSchema.nullish(),
    parallel_tool_calls: z.boolean().nullish(),
    response_format: responseFormatSchema.nullish(),
    reasoning_effort: z.string().nullish(),
    web_search_options: eitherSpelling({}, ['search_context_size', 'user_location']).nullish(),
  },
  [
    ...['function_call', 'logit_bias', 'top_logprobs', 'service_tier', 'safety_identifier'],
    ...['prompt_cache_key', 'prompt_cache_options', 'prompt_cache_retention'],
  ],
).superRefine(({ tools, tool_choice: choice }, context) => {
  const refuse = (message: string) => context.addIssue({ code: 'custom', path: ['tool_choice'], message });
  if (choice === 'required' && !tools?.length) refuse('Needs at least one tool in `tools`.');
  if (choice && typeof choice === 'object' && !tools?.some((tool) => tool.function.name === choice.function.name)) {
    refuse('Names a function that is not in `tools`.');
  }
});
export type ChatRequest = z.infer<typeof chatRequestSchema>;

const isTokens = (given: unknown) =>
  Array.isArray(given) && isFilled(given) && given.every((token) => Number.isInteger(token) && token >= 0);
const tokensSchema = z.custom<number[]>(isTokens, 'Must be an array of token numbers.');
const tokenListsSchema = listOf(tokensSchema);

function textsOrTokens(text: z.ZodString) {
  const texts = listOf(text).refine(isFilled, EMPTY);
  return oneOf('a string, an array of strings, or arrays of tokens', (given) => {
    if (typeof given === 'string') return text;
    if (!Array.isArray(given)) return undefined;
    if (typeof given[0] === 'number') return tokensSchema;
    return Array.isArray(given[0]) ? tokenListsSchema : texts;
  });
}

export const completionRequestSchema = eitherSpelling(
  { ...generation, prompt: textsOrTokens(textSchema), best_of: choicesSchema.nullish() },
  ['logit_bias'],
);
export type CompletionRequest = z.infer<typeof completionRequestSchema>;

export const embeddingsRequestSchema = eitherSpelling({
  model: nameSchema,
  input: textsOrTokens(nameSchema),
  encoding_format: z.enum(['float', 'base64']).nullish(),
  dimensions: countSchema.nullish(),
});
export type EmbeddingsRequest = z.infer<typeof embeddingsRequestSchema>;
