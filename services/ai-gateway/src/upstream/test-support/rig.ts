import { Readable } from 'node:stream';
import { chatChunkSchema, chatCompletionSchema, chatRequestSchema, stringifyJson } from '@warren/contracts';
import { Egress, EgressPolicy } from '@warren/runtime';
import { startAnthropic, startGemini, startOpenAi } from '@warren/testing/peers/ai';
import { ChatCompletionStream } from 'openai/lib/ChatCompletionStream';
import { Upstream } from '../upstream.ts';

export const KEY = 'sk-Zq81xYw7Pk3Lm0Vb92Ht';
export const weather = {
  type: 'function',
  function: { name: 'weather', parameters: { type: 'object', properties: { cityName: { type: 'string' } } } },
};

const starters = { openai: startOpenAi, anthropic: startAnthropic, gemini: startGemini };
const models = { openai: 'gpt-4o', anthropic: 'claude-sonnet-4-6', gemini: 'gemini-3.5-flash' };

export const targetOf = (provider, settings = {}) => ({
  ...{ name: provider, provider, model: models[provider], apiKey: KEY, timeoutMs: 10_000, retries: 0 },
  ...settings,
});
export const requestOf = (fields = {}) =>
  chatRequestSchema.parse({ model: 'mine', messages: [{ role: 'user', content: 'Hi' }], ...fields });
export const callOptions = () => ({ signal: new AbortController().signal });
export const sse = (...events) =>
  events.map((event) => `data: ${typeof event === 'string' ? event : stringifyJson(event)}\n\n`).join('');
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );

/** The reply that the official SDK's stream helper makes of `chunks`. It throws for a stream that it cannot read. */
export function assembled(chunks) {
  const lines = chunks.map((chunk) => `${stringifyJson(chatChunkSchema.parse(chunk))}\n`);
  return ChatCompletionStream.fromReadableStream(new Blob(lines).stream()).finalChatCompletion();
}

/** An `Upstream` without a network, whose every request gets `pieces` as its body. */
export function offline(pieces) {
  const sent = [];
  const stream = async (request) => (sent.push(request), { status: 200, headers: {}, body: Readable.from(pieces) });
  return { sent, upstream: new Upstream({ stream }) };
}

/** An `Upstream` that can dial only loopback, and stand-ins that close after each test. */
export function useRig() {
  const opened = [];
  const track = (closable) => (opened.push(closable), closable);
  const guarded = (allowed) => {
    const resolver = async () => [{ address: '127.0.0.1', family: 4 }];
    return new Upstream(track(new Egress(new EgressPolicy(allowed), resolver)));
  };
  afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));

  /** The stand-in plays `turns` in order, and then repeats the last. */
  async function serve(provider, turns = [], settings = {}) {
    const server = track(await starters[provider]({ apiKey: KEY }));
    if (turns.length > 0) server.answer(() => turns[server.requests.length - 1] ?? turns.at(-1));
    const upstream = guarded(['127.0.0.1']);
    const target = targetOf(provider, { baseUrl: server.baseUrl, ...settings });
    const whole = async (fields?, fallbacks = []) =>
      chatCompletionSchema.parse((await upstream.chat([target, ...fallbacks], requestOf(fields), callOptions())).reply);
    const chunks = async (fields?, fallbacks = []) =>
      Array.fromAsync((await upstream.streamChat([target, ...fallbacks], requestOf(fields), callOptions())).chunks);
    const streamed = async (fields?, fallbacks = []) => assembled(await chunks(fields, fallbacks));
    return { ...server, upstream, target, whole, chunks, streamed, sent: () => server.requests.at(-1).json };
  }
  return { serve, guarded, track };
}
