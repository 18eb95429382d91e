import { type ChatMessage, chatMessageSchema, type ContentPart } from '@warren/contracts';
import { z } from 'zod';
import { withOtherNames } from '../integrations/settings.ts';
import { defineNode } from '../node-type.ts';
import { contentOf } from './answer.ts';
import { imagesSchema, withStoredImages } from './images.ts';
import { askForJson, checkWrittenSchema, otherSchemaNames, schemaShape } from './json-answer.ts';
import { callsModel, generationShape, modelSchema, optionalTextSchema, otherModelNames } from './settings.ts';

const otherNames = {
  ...otherModelNames,
  ...otherSchemaNames,
  input: 'prompt',
  userPrompt: 'prompt',
  systemPrompt: 'system',
  instructions: 'system',
  history: 'messages',
  image: 'images',
};

const settingsSchema = z
  .strictObject({
    model: modelSchema,
    prompt: optionalTextSchema.describe("The user's message. It follows any `messages`."),
    messages: z.array(chatMessageSchema).default([]).describe("As OpenAI takes them, or a chat trigger's `history`."),
    system: optionalTextSchema.describe('The system prompt.'),
    images: imagesSchema.describe('Stored files or URLs, which go with the prompt.'),
    ...generationShape,
    ...schemaShape,
  })
  .refine(({ prompt, messages, images }) => prompt !== '' || messages.length + images.length > 0, {
    path: ['prompt'],
    error: 'Give a `prompt` that is not empty, or `messages`.',
  });

function messagesOf({ system, messages, prompt, images }: z.output<typeof settingsSchema>): ChatMessage[] {
  // A provider would refuse the `timestamp` of a chat trigger's history.
  const all: ChatMessage[] = messages.map(({ timestamp: _, ...message }) => message);
  if (system !== '') all.unshift({ role: 'system', content: system });
  const parts: ContentPart[] = images.map((url) => ({ type: 'image_url', image_url: { url } }));
  if (prompt !== '') parts.unshift({ type: 'text', text: prompt });
  if (parts.length > 0) all.push({ role: 'user', content: images.length > 0 ? parts : prompt });
  return all;
}

export const llmNode = defineNode({
  type: 'llm',
  summary: 'Asks a language model, for text or for JSON that fits a schema.',
  output: '`{text, json, finishReason, model, usage}`. `json` is `null` without a `schema`.',
  config: withOtherNames(otherNames, settingsSchema),
  ...callsModel,
  check: checkWrittenSchema,
  async perform(settings, context) {
    const { schema, maxRepairs, temperature, maxTokens } = settings;
    const messages = await withStoredImages(messagesOf(settings), context);
    const request = { model: settings.model, messages, temperature, max_tokens: maxTokens };
    const answer = schema
      ? await askForJson(request, { schema, maxRepairs }, context)
      : { ...(await context.tools.gateway.chat(context, request)), json: null };
    if ('entries' in answer) return answer;
    const { message, json, finishReason, usage, model } = answer;
    return { output: { text: contentOf(message), json, finishReason, usage, model } };
  },
});
