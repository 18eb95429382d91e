import { type ChatMessage, type ChatRequest, type CompletionRequest, listOf } from '@warren/contracts';
import { z } from 'zod';
import { bareId, isLoaded } from './call-ids.ts';
import { readReply } from './failure.ts';
import {
  type Body,
  type Line,
  type Post,
  type Provider,
  withoutEndSlash,
  withoutRefused,
  type Writer,
} from './provider.ts';
import { DONE, draftSchema, ifValid, tokensSchema } from './replies/draft.ts';
import { floatsSchema, packedFloatsSchema } from './replies/embeddings.ts';

const embeddingsSchema = z.object({
  data: listOf(z.object({ index: z.int().default(0), embedding: z.union([floatsSchema, packedFloatsSchema]) })),
  model: ifValid(z.string().min(1)),
  usage: ifValid(z.object({ prompt_tokens: tokensSchema })),
});

function amend(body: Body, reason: string): Body | undefined {
  // OpenAI's reasoning models take the limit only under its newer name.
  if (body.max_tokens !== undefined && reason.includes('max_tokens') && reason.includes('max_completion_tokens')) {
    return { ...body, max_tokens: undefined, max_completion_tokens: body.max_completion_tokens ?? body.max_tokens };
  }
  return withoutRefused(body, reason.replace('include_usage', 'stream_options'), ['stream_options', 'encoding_format']);
}

function post({ target }: Line, route: string, body: Body): Post {
  const { baseUrl = 'https://api.openai.com/v1', apiKey, model } = target;
  return {
    url: withoutEndSlash(baseUrl) + route,
    headers: apiKey ? { authorization: `Bearer ${apiKey}` } : {},
    body: { ...body, model },
    amend,
  };
}

/** OpenAI refuses the long ids of a conversation that began with another provider, and an empty list of calls. */
function withPlainCalls(message: ChatMessage): ChatMessage {
  const { tool_calls: calls, tool_call_id: answered } = message;
  if (answered && isLoaded(answered)) return { ...message, tool_call_id: bareId(answered) };
  if (!calls) return message;
  const plain = calls.map((call) => ({ ...call, id: bareId(call.id) }));
  return { ...message, tool_calls: plain.length > 0 ? plain : undefined };
}

function writer<Request extends ChatRequest | CompletionRequest>(
  route: string,
  bodyOf: (request: Request) => Body,
): Writer<Request> {
  return {
    async whole(line, request) {
      const body = { ...bodyOf(request), stream: undefined, stream_options: undefined };
      return readReply(draftSchema, await line.json(post(line, route, body)));
    },
    async *stream(line, request) {
      const options = { ...request.stream_options, include_usage: true };
      const body = { ...bodyOf(request), stream: true, stream_options: options };
      for await (const event of line.events(post(line, route, body))) {
        yield event === DONE ? DONE : readReply(draftSchema, event);
      }
    },
  };
}

/** OpenAI, and any server that speaks its API. */
export const openAi: Provider = {
  chat: writer('/chat/completions', (request) => ({ ...request, messages: request.messages.map(withPlainCalls) })),
  completions: writer('/completions', (request) => request),

  async embed(line, request) {
    const { data, model, usage } = readReply(embeddingsSchema, await line.json(post(line, '/embeddings', request)));
    const vectors = data.sort((one, other) => one.index - other.index).map(({ embedding }) => embedding);
    return { vectors, model, tokens: usage?.prompt_tokens };
  },
};
