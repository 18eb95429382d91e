import { aiErrorSchema, chatChunkSchema, type TokenUsage } from '@warren/contracts';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import { z } from 'zod';
import { ApiError, request } from '../../api/index.ts';

export interface ChatSettings {
  model: string;
  temperature?: number;
  max_tokens?: number;
}

export interface Message {
  role: 'system' | 'user' | 'assistant';
  content: string;
}

export interface Reply {
  content: string;
  /** The configuration that answers, which may be a fallback. */
  answeredBy?: string;
  finishReason?: string;
  usage?: TokenUsage;
}

const eventSchema = z.union([
  z.object({ error: aiErrorSchema.pick({ message: true }) }),
  chatChunkSchema.pick({ choices: true, usage: true }).strip(),
]);

/** Gives the reply so far, each time that it grows. */
export async function* streamChat(settings: ChatSettings, messages: Message[], signal: AbortSignal) {
  const question = { ...settings, messages, stream: true, stream_options: { include_usage: true } };
  const { body, headers } = await request('POST', '/me/chat', question, { signal });
  const events = body?.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream()).getReader();
  let reply: Reply = { content: '', answeredBy: headers.get('x-warren-llm-config') ?? undefined };
  for (;;) {
    const next = await events?.read().catch(() => undefined);
    if (!next?.value) throw new ApiError(0, 'The reply was cut off.');
    if (next.value.data === '[DONE]') return;
    const event = eventSchema.parse(JSON.parse(next.value.data));
    if ('error' in event) throw new ApiError(502, event.error.message);
    const [choice] = event.choices;
    reply = {
      ...reply,
      content: reply.content + (choice?.delta.content ?? ''),
      finishReason: choice?.finish_reason ?? reply.finishReason,
      usage: event.usage ?? reply.usage,
    };
    yield reply;
  }
}
