import {
  type ChatChunk,
  type ChatCompletion,
  type ChatRequest,
  chatRequestSchema,
  type CompletionRequest,
  completionRequestSchema,
  type EmbeddingList,
  type EmbeddingsRequest,
  embeddingsRequestSchema,
  type TextCompletion,
} from '@warren/contracts';
import type { z } from 'zod';
import type { Answered, CallOptions, Streaming, Target, Upstream } from '../upstream/index.ts';
import type { Demand } from '../usage/index.ts';
import { textsIn, tokensInChat, tokensInInput, tokensInJson } from './estimate.ts';

export interface Counts {
  prompt_tokens: number;
  completion_tokens?: number;
  total_tokens: number;
}

export interface AnyRequest {
  model: string;
}

export interface AnyReply {
  usage?: Counts;
}

export interface AnyChunk extends AnyReply {
  choices: unknown[];
}

/** What sets one kind of inference apart from the others. */
export interface Endpoint<Request extends AnyRequest, Reply extends AnyReply> {
  name: 'chat' | 'completions' | 'embeddings';
  schema: z.ZodType<Request>;
  demandOf(request: Request): Omit<Demand, 'modelMaxTokens'>;
  send(upstream: Upstream, targets: Target[], request: Request, options: CallOptions): Promise<Answered<Reply>>;
  /** All that the model wrote. */
  textOf(reply: Reply): string;
}

export interface StreamingEndpoint<
  Request extends AnyRequest,
  Reply extends AnyReply,
  Chunk extends AnyChunk,
> extends Endpoint<Request, Reply> {
  stream(upstream: Upstream, targets: Target[], request: Request, options: CallOptions): Promise<Streaming<Chunk>>;
  textOfChunk(chunk: Chunk): string;
}

interface Written {
  content?: string | null;
  reasoning_content?: unknown;
  tool_calls?: { function: { name?: string; arguments: string } }[];
}

function textIn({ content, reasoning_content: reasoning, tool_calls: calls = [] }: Written): string {
  const start = (typeof reasoning === 'string' ? reasoning : '') + (content ?? '');
  return calls.reduce((text, call) => text + (call.function.name ?? '') + call.function.arguments, start);
}

export const chat: StreamingEndpoint<ChatRequest, ChatCompletion, ChatChunk> = {
  name: 'chat',
  schema: chatRequestSchema,
  demandOf: (request) => ({
    promptTokens: tokensInChat(request),
    replies: request.n ?? 1,
    // Servers differ in which of the two they obey.
    maxTokens: Math.max(request.max_tokens ?? 0, request.max_completion_tokens ?? 0) || undefined,
  }),
  send: (upstream, targets, request, options) => upstream.chat(targets, request, options),
  stream: (upstream, targets, request, options) => upstream.streamChat(targets, request, options),
  textOf: ({ choices }) => choices.reduce((text, { message }) => text + textIn(message), ''),
  textOfChunk: ({ choices }) => choices.reduce((text, { delta }) => text + textIn(delta), ''),
};

const completionText = ({ choices }: TextCompletion) => choices.reduce((all, { text }) => all + text, '');

export const completions: StreamingEndpoint<CompletionRequest, TextCompletion, TextCompletion> = {
  name: 'completions',
  schema: completionRequestSchema,
  demandOf: ({ prompt, suffix, n, best_of, max_tokens }) => ({
    promptTokens: tokensInInput(prompt) + tokensInJson(suffix),
    replies: textsIn(prompt).length * Math.max(n ?? 1, best_of ?? 1),
    maxTokens: max_tokens ?? undefined,
  }),
  send: (upstream, targets, request, options) => upstream.complete(targets, request, options),
  stream: (upstream, targets, request, options) => upstream.streamCompletion(targets, request, options),
  textOf: completionText,
  textOfChunk: completionText,
};

export const embeddings: Endpoint<EmbeddingsRequest, EmbeddingList> = {
  name: 'embeddings',
  schema: embeddingsRequestSchema,
  demandOf: ({ input }) => ({ promptTokens: tokensInInput(input), replies: 0 }),
  send: (upstream, targets, request, options) => upstream.embed(targets, request, options),
  textOf: () => '',
};
