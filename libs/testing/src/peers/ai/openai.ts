import { randomBytes } from 'node:crypto';
import { isJsonObject, stringifyJson } from '@warren/contracts';
import { readOpenAiRequest } from './openai-requests.ts';
import { DEFAULT_USAGE, halves, type ModelRequest, piecesOf, textOf, type Turn, vectorsOf } from './script.ts';
import { bearerOf, dataEvent, type Dialect, type StandIn, type StandInOptions, startStandIn } from './stand-in.ts';

const newId = (prefix: string) => prefix + randomBytes(12).toString('hex');

function envelopeOf({ route, model, stream }: ModelRequest) {
  const object = route === 'completions' ? 'text_completion' : `chat.completion${stream ? '.chunk' : ''}`;
  return { id: newId(route === 'chat' ? 'chatcmpl-' : 'cmpl-'), object, created: Math.floor(Date.now() / 1000), model };
}

const usageOf = ({ usage = DEFAULT_USAGE }: Turn) =>
  usage
    ? { prompt_tokens: usage.input, completion_tokens: usage.output, total_tokens: usage.input + usage.output }
    : undefined;

const callsOf = ({ toolCalls = [] }: Turn) =>
  toolCalls.map(({ id = newId('call_'), name, arguments: given = {} }) => ({
    id,
    type: 'function',
    function: { name, arguments: stringifyJson(given) },
  }));

function finishOf({ finish, toolCalls }: Turn): string {
  if (finish) return finish === 'length' ? 'length' : 'content_filter';
  return toolCalls?.length ? 'tool_calls' : 'stop';
}

function embeddingsOf(request: ModelRequest, turn: Turn) {
  const { encoding_format: format, dimensions } = request.json;
  const data = vectorsOf(request, turn, dimensions as number | undefined).map((vector, index) => ({
    object: 'embedding',
    index,
    embedding: format === 'base64' ? Buffer.from(new Float32Array(vector).buffer).toString('base64') : vector,
  }));
  const tokens = usageOf(turn)?.prompt_tokens;
  const usage = tokens === undefined ? undefined : { prompt_tokens: tokens, total_tokens: tokens };
  return { object: 'list', data, model: request.model, usage };
}

const error = (status: number, message: string) => ({
  error: { message, type: status < 500 ? 'invalid_request_error' : 'server_error', param: null, code: null },
});

const openAi: Dialect = {
  basePath: '/v1',
  needsKey: false,
  keyOf: ({ headers }) => bearerOf(headers),
  read: readOpenAiRequest,
  error,
  errorEvent: (message) => dataEvent(error(500, message)),

  async reply(request, turn) {
    if (request.route === 'embeddings') return embeddingsOf(request, turn);
    const [text, calls] = [await textOf(turn), callsOf(turn)];
    const said = calls.length > 0 ? { content: text || null, tool_calls: calls } : { content: text };
    const answer = request.route === 'chat' ? { message: { role: 'assistant', refusal: null, ...said } } : { text };
    const choices = [{ index: 0, ...answer, logprobs: null, finish_reason: finishOf(turn) }];
    return { ...envelopeOf(request), choices, usage: usageOf(turn) };
  },

  async *events(request, turn) {
    const { stream_options: options } = request.json;
    const usage = isJsonObject(options) && options.include_usage === true ? usageOf(turn) : undefined;
    const envelope = { ...envelopeOf(request), ...(usage && { usage: null }) };
    const chunk = (delta: Record<string, unknown>, reason: string | null = null) => {
      const answer = request.route === 'chat' ? { delta } : { text: delta.content ?? '' };
      return dataEvent({ ...envelope, choices: [{ index: 0, ...answer, logprobs: null, finish_reason: reason }] });
    };
    if (request.route === 'chat') yield chunk({ role: 'assistant', content: '', refusal: null });
    for await (const content of piecesOf(turn)) yield chunk({ content });
    for (const [index, call] of callsOf(turn).entries()) {
      yield chunk({ tool_calls: [{ index, ...call, function: { name: call.function.name, arguments: '' } }] });
      for (const half of halves(call.function.arguments)) {
        yield chunk({ tool_calls: [{ index, function: { arguments: half } }] });
      }
    }
    yield chunk({}, finishOf(turn));
    if (usage) yield dataEvent({ ...envelope, choices: [], usage });
    yield 'data: [DONE]\n\n';
  },
};

/** OpenAI's API on loopback. Without `apiKey` it asks for none, as a local vLLM or Ollama. */
export const startOpenAi = (options: StandInOptions = {}): Promise<StandIn> => startStandIn(openAi, options);
