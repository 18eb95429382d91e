import * as ai from '@warren/contracts';
import { z } from 'zod';
import { jsonContent, problemResponse } from './operation.ts';

export const INFERENCE_TAG = 'Inference';
export const MCP_TAG = 'MCP';

const errorSchema = z.object({ error: ai.aiErrorSchema.pick({ message: true, type: true, param: true, code: true }) });

const modelsSchema = z.object({
  object: z.literal('list'),
  data: z.array(z.object({ id: z.string(), object: z.literal('model'), created: z.int(), owned_by: z.string() })),
});

const eventStream = (description: string) => ({ 'text/event-stream': { schema: { type: 'string', description } } });
const CHUNKS = 'With `stream`: a `data:` event for each chunk, and then `data: [DONE]`.';

interface Inference {
  id: string;
  summary: string;
  request?: z.ZodType;
  reply: z.ZodType;
  streams?: boolean;
}

const inference = ({ id, summary, request, reply, streams }: Inference) => ({
  operationId: id,
  summary,
  description:
    "As in OpenAI's API, with the name of an LLM configuration as the model. Needs `ai-gateway:inference`. " +
    'Requests take snake_case or camelCase, and replies carry both.',
  tags: [INFERENCE_TAG],
  requestBody: request && { required: true, content: jsonContent(request) },
  responses: {
    200: { description: 'Done.', content: { ...jsonContent(reply), ...(streams && eventStream(CHUNKS)) } },
    default: { description: "An error in OpenAI's form.", content: jsonContent(errorSchema) },
  },
});

const mcp = () => ({
  operationId: 'callMcp',
  summary: 'Speak the Model Context Protocol, over streamable HTTP.',
  description:
    'Lists and calls the workflows that are marked as tools. Use an MCP client, with an API key as a header.',
  tags: [MCP_TAG],
  requestBody: { required: true, content: jsonContent(z.looseObject({ jsonrpc: z.literal('2.0') })) },
  responses: {
    200: {
      description: 'A JSON-RPC reply.',
      content: { ...jsonContent(z.looseObject({})), ...eventStream('JSON-RPC messages, as events.') },
    },
    202: { description: 'A notification was accepted.' },
    default: problemResponse,
  },
});

/** The routes that follow others' protocols, and so are not in the route table. */
export const aiPaths = () => ({
  [`${ai.AI_ROOT}/chat/completions`]: {
    post: inference({
      id: 'createChatCompletion',
      summary: 'Answer a conversation.',
      request: ai.chatRequestSchema,
      reply: ai.chatCompletionSchema,
      streams: true,
    }),
  },
  [ai.SESSION_CHAT_PATH]: {
    post: inference({
      id: 'createSessionChatCompletion',
      summary: "Answer a conversation for one of Warren's own pages. It takes a session, and no key.",
      request: ai.chatRequestSchema,
      reply: ai.chatCompletionSchema,
      streams: true,
    }),
  },
  [`${ai.AI_ROOT}/completions`]: {
    post: inference({
      id: 'createCompletion',
      summary: 'Complete a text.',
      request: ai.completionRequestSchema,
      reply: ai.textCompletionSchema,
      streams: true,
    }),
  },
  [`${ai.AI_ROOT}/embeddings`]: {
    post: inference({
      id: 'createEmbeddings',
      summary: 'Turn texts into vectors.',
      request: ai.embeddingsRequestSchema,
      reply: ai.embeddingListSchema,
    }),
  },
  [`${ai.AI_ROOT}/models`]: {
    get: inference({ id: 'listModels', summary: 'List the LLM configurations as models.', reply: modelsSchema }),
  },
  [ai.MCP_PATH]: { post: mcp() },
});
