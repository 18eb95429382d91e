import type {
  ChatChunk,
  ChatCompletion,
  ChatRequest,
  CompletionRequest,
  EmbeddingList,
  EmbeddingsRequest,
  TextCompletion,
} from '@warren/contracts';
import type { Answered, CallOptions, Streaming, Target } from './target.ts';

export abstract class Upstream {
  abstract chat(targets: Target[], request: ChatRequest, options: CallOptions): Promise<Answered<ChatCompletion>>;
  abstract complete(
    targets: Target[],
    request: CompletionRequest,
    options: CallOptions,
  ): Promise<Answered<TextCompletion>>;
  abstract embed(targets: Target[], request: EmbeddingsRequest, options: CallOptions): Promise<Answered<EmbeddingList>>;
  abstract streamChat(targets: Target[], request: ChatRequest, options: CallOptions): Promise<Streaming<ChatChunk>>;
  abstract streamCompletion(
    targets: Target[],
    request: CompletionRequest,
    options: CallOptions,
  ): Promise<Streaming<TextCompletion>>;
}
