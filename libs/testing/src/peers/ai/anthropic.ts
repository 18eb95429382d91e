import { randomBytes } from 'node:crypto';
import { stringifyJson } from '@warren/contracts';
import { readAnthropicRequest } from './anthropic-requests.ts';
import { DEFAULT_USAGE, halves, type ModelRequest, piecesOf, textOf, type Turn } from './script.ts';
import { bearerOf, dataEvent, type Dialect, type StandIn, type StandInOptions, startStandIn } from './stand-in.ts';

const ERROR_TYPES = new Map([
  [400, 'invalid_request_error'],
  [401, 'authentication_error'],
  [403, 'permission_error'],
  [404, 'not_found_error'],
  [429, 'rate_limit_error'],
  [529, 'overloaded_error'],
]);

const newId = (prefix: string) => prefix + randomBytes(12).toString('hex');
const event = (type: string, fields?: object) => `event: ${type}\n${dataEvent({ type, ...fields })}`;

const error = (status: number, message: string) => ({
  type: 'error',
  error: { type: ERROR_TYPES.get(status) ?? 'api_error', message },
});

function emptyMessage({ model }: ModelRequest, { usage = DEFAULT_USAGE }: Turn) {
  const counts = usage && { input_tokens: usage.input, output_tokens: 1 };
  const message = { id: newId('msg_'), type: 'message', role: 'assistant', model, content: [], usage: counts };
  return { ...message, stop_reason: null, stop_sequence: null };
}

const callsOf = ({ toolCalls = [] }: Turn) =>
  toolCalls.map(({ id = newId('toolu_'), name, arguments: input = {} }) => ({ type: 'tool_use', id, name, input }));

function stopReasonOf({ finish, toolCalls }: Turn): string {
  if (finish) return finish === 'length' ? 'max_tokens' : 'refusal';
  return toolCalls?.length ? 'tool_use' : 'end_turn';
}

const anthropic: Dialect = {
  basePath: '',
  needsKey: true,
  keyOf: ({ headers }) => headers['x-api-key']?.toString() ?? bearerOf(headers),
  read: readAnthropicRequest,
  error,
  errorEvent: (message) => event('error', error(529, message)),

  async reply(request, turn) {
    const { thinking, usage = DEFAULT_USAGE } = turn;
    const text = await textOf(turn);
    return {
      ...emptyMessage(request, turn),
      content: [
        ...(thinking ? [{ type: 'thinking', thinking: thinking.text, signature: thinking.signature }] : []),
        ...(text ? [{ type: 'text', text }] : []),
        ...callsOf(turn),
      ],
      stop_reason: stopReasonOf(turn),
      usage: usage && { input_tokens: usage.input, output_tokens: usage.output },
    };
  },

  async *events(request, turn) {
    const { thinking, usage = DEFAULT_USAGE } = turn;
    let index = -1;
    const start = (block: object) => event('content_block_start', { index: ++index, content_block: block });
    const delta = (type: string, fields: object) => event('content_block_delta', { index, delta: { type, ...fields } });
    const stop = () => event('content_block_stop', { index });

    yield event('message_start', { message: emptyMessage(request, turn) });
    yield event('ping');
    if (thinking) {
      yield start({ type: 'thinking', thinking: '', signature: '' });
      for (const half of halves(thinking.text)) yield delta('thinking_delta', { thinking: half });
      yield delta('signature_delta', { signature: thinking.signature });
      yield stop();
    }
    if (turn.text) {
      yield start({ type: 'text', text: '' });
      for await (const text of piecesOf(turn)) yield delta('text_delta', { text });
      yield stop();
    }
    for (const call of callsOf(turn)) {
      yield start({ ...call, input: {} });
      // The real server starts with an empty piece, and sends no other for a call without arguments.
      const pieces = Object.keys(call.input).length > 0 ? halves(stringifyJson(call.input)) : [];
      for (const piece of ['', ...pieces]) yield delta('input_json_delta', { partial_json: piece });
      yield stop();
    }
    const ending = { stop_reason: stopReasonOf(turn), stop_sequence: null };
    yield event('message_delta', { delta: ending, usage: usage && { output_tokens: usage.output } });
    yield event('message_stop');
  },
};

/** Anthropic's Messages API on loopback. Without `apiKey` it takes any key, but it needs one. */
export const startAnthropic = (options: StandInOptions = {}): Promise<StandIn> => startStandIn(anthropic, options);
