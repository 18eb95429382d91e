import { Injectable } from '@nestjs/common';
import type {
  ChatChunk,
  ChatCompletion,
  ChatRequest,
  CompletionRequest,
  EmbeddingList,
  EmbeddingsRequest,
  TextCompletion,
} from '@warren/contracts';
import { Egress } from '@warren/runtime';
import { complete, streamCompletion } from '../providers/completions.ts';
import { providers } from '../providers/index.ts';
import type { Line, Provider } from '../providers/provider.ts';
import { embeddingList } from '../providers/replies/embeddings.ts';
import { orderlyStream } from '../providers/replies/stream.ts';
import { wholeReply } from '../providers/replies/whole.ts';
import { Attempt } from './attempt.ts';
import { explain, firstToAnswer } from './recovery.ts';
import type { Answered, CallOptions, Streaming, Target } from './target.ts';

/**
 * Calls a model and answers in OpenAI's terms. `targets` is a configuration and then its fallbacks. A stream resolves
 * with its first chunk in hand, and until then a failure may be retried or fall back. Only `AiError` is thrown.
 */
@Injectable()
export class Upstream {
  constructor(private readonly egress: Egress) {}

  chat(targets: Target[], request: ChatRequest, options: CallOptions): Promise<Answered<ChatCompletion>> {
    return this.ask(targets, options, async ({ chat }, line) =>
      wholeReply(await chat.whole(line, request), line.target.model),
    );
  }

  complete(targets: Target[], request: CompletionRequest, options: CallOptions): Promise<Answered<TextCompletion>> {
    return this.ask(targets, options, (provider, line) => complete(provider, line, request));
  }

  embed(targets: Target[], request: EmbeddingsRequest, options: CallOptions): Promise<Answered<EmbeddingList>> {
    return this.ask(targets, options, async (provider, line) =>
      embeddingList(await provider.embed(line, request), request, line.target.model),
    );
  }

  streamChat(targets: Target[], request: ChatRequest, options: CallOptions): Promise<Streaming<ChatChunk>> {
    return this.stream(targets, options, ({ chat }, line) =>
      orderlyStream(chat.stream(line, request), line.target.model),
    );
  }

  streamCompletion(
    targets: Target[],
    request: CompletionRequest,
    options: CallOptions,
  ): Promise<Streaming<TextCompletion>> {
    return this.stream(targets, options, (provider, line) => streamCompletion(provider, line, request));
  }

  private ask<Reply>(
    targets: Target[],
    options: CallOptions,
    call: (provider: Provider, line: Line) => Promise<Reply>,
  ): Promise<Answered<Reply>> {
    return firstToAnswer(targets, options, async (target) => {
      const attempt = new Attempt(this.egress, target, options);
      try {
        return { target, reply: await call(providers[target.provider], attempt) };
      } finally {
        attempt.close();
      }
    });
  }

  private stream<Chunk>(
    targets: Target[],
    options: CallOptions,
    call: (provider: Provider, line: Line) => AsyncGenerator<Chunk>,
  ): Promise<Streaming<Chunk>> {
    return firstToAnswer(targets, options, async (target) => {
      const attempt = new Attempt(this.egress, target, options);
      const rest = call(providers[target.provider], attempt);
      const first = await rest.next().catch((error: unknown) => {
        attempt.close();
        throw error;
      });
      async function* chunks() {
        try {
          if (!first.done) yield first.value;
          yield* rest;
        } catch (error) {
          throw explain(error, target, options.signal);
        } finally {
          attempt.close();
        }
      }
      return { target, chunks: chunks() };
    });
  }
}
