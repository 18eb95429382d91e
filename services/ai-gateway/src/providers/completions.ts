import type { ChatChunk, ChatCompletion, ChatRequest, CompletionRequest, TextCompletion } from '@warren/contracts';
import { Failure, unsupported } from './failure.ts';
import type { Line, Provider } from './provider.ts';
import { orderlyStream } from './replies/stream.ts';
import { wholeReply } from './replies/whole.ts';

function asChat(request: CompletionRequest): ChatRequest {
  const { prompt, suffix, echo, best_of: bestOf, logprobs, ...shared } = request;
  const refuse = (param: string, what: string) => unsupported(param, `This model only chats, so it takes ${what}.`);
  const [content, ...others] = [prompt].flat();
  if (typeof content !== 'string' || others.length > 0) throw refuse('prompt', 'one string');
  if (suffix) throw refuse('suffix', 'no suffix');
  if (echo) throw refuse('echo', 'no echo');
  if (typeof logprobs === 'number') throw refuse('logprobs', 'no logprobs');
  if ((bestOf ?? 1) > 1) throw refuse('best_of', 'no best_of');
  return { ...shared, messages: [{ role: 'user', content }] };
}

const wholeText = ({ choices, ...reply }: ChatCompletion): TextCompletion => ({
  ...reply,
  object: 'text_completion',
  choices: choices.map(({ message, ...choice }) => ({ logprobs: null, ...choice, text: message.content ?? '' })),
});

const chunkText = ({ choices, ...chunk }: ChatChunk): TextCompletion => ({
  ...chunk,
  object: 'text_completion',
  choices: choices.map(({ delta, ...choice }) => ({ logprobs: null, ...choice, text: delta.content ?? '' })),
});

/** OpenAI answers 404 for a chat model, and so does a server without the route. */
function lacksRoute(error: unknown): boolean {
  if (!(error instanceof Failure)) return false;
  const { serverStatus = 0, said = '' } = error.fields;
  return [404, 405, 501].includes(serverStatus) || (serverStatus === 400 && /chat model|v1\/completions/.test(said));
}

export async function complete(provider: Provider, line: Line, request: CompletionRequest): Promise<TextCompletion> {
  const direct = await provider.completions?.whole(line, request).catch((error: unknown) => {
    if (!lacksRoute(error)) throw error;
    return undefined;
  });
  return wholeText(wholeReply(direct ?? (await provider.chat.whole(line, asChat(request))), line.target.model));
}

export async function* streamCompletion(
  provider: Provider,
  line: Line,
  request: CompletionRequest,
): AsyncGenerator<TextCompletion> {
  async function* drafts() {
    try {
      if (provider.completions) {
        yield* provider.completions.stream(line, request);
        return;
      }
    } catch (error) {
      if (!lacksRoute(error)) throw error;
    }
    yield* provider.chat.stream(line, asChat(request));
  }
  for await (const chunk of orderlyStream(drafts(), line.target.model)) yield chunkText(chunk);
}
