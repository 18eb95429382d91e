import { z } from 'zod';
import { eitherSpelling, listOf, nameSchema, oneOf } from './reading.ts';

const PART_TYPES = new Map([
  ['imageUrl', 'image_url'],
  ['inputAudio', 'input_audio'],
]);

const imageSchema = z.preprocess(
  (given) => (typeof given === 'string' ? { url: given } : given),
  z.looseObject({ url: nameSchema }),
);

/** Other types than text and images are passed on, for the servers that know them. */
const contentPartSchema = eitherSpelling(
  {
    type: nameSchema.overwrite((type) => PART_TYPES.get(type) ?? type),
    text: z.string().optional(),
    image_url: imageSchema.optional(),
    file: eitherSpelling({}, ['file_data', 'file_id']).optional(),
  },
  ['input_audio'],
)
  .refine((part) => part.type !== 'text' || part.text !== undefined, { path: ['text'], error: 'Is required.' })
  .refine((part) => part.type !== 'image_url' || part.image_url, { path: ['image_url'], error: 'Is required.' });
export type ContentPart = z.infer<typeof contentPartSchema>;

const textSchema = z.string();
const partsSchema = listOf(contentPartSchema);
const contentSchema = oneOf('a string or an array of content parts', (given) => {
  if (typeof given === 'string') return textSchema;
  return Array.isArray(given) ? partsSchema : undefined;
});

export const toolCallSchema = z.looseObject({
  id: nameSchema,
  type: z.literal('function').default('function'),
  function: z.looseObject({ name: nameSchema, arguments: z.string() }),
});
export type ToolCall = z.infer<typeof toolCallSchema>;

export const chatMessageSchema = eitherSpelling(
  {
    role: z.enum(['system', 'developer', 'user', 'assistant', 'tool', 'function']),
    content: contentSchema.nullish(),
    tool_calls: listOf(toolCallSchema).nullish(),
    tool_call_id: z.string().nullish(),
  },
  ['function_call'],
)
  .refine(({ role, content }) => role === 'assistant' || role === 'function' || (content ?? null) !== null, {
    path: ['content'],
    error: 'Is required.',
  })
  .refine(({ role, tool_call_id }) => role !== 'tool' || tool_call_id, {
    path: ['tool_call_id'],
    error: 'Is required in a tool message.',
  });
export type ChatMessage = z.infer<typeof chatMessageSchema>;
