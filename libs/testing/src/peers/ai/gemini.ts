import { randomBytes } from 'node:crypto';
import { stringifyJson } from '@warren/contracts';
import { embeddingsSchema, readGeminiRequest } from './gemini-requests.ts';
import { DEFAULT_USAGE, type ModelRequest, piecesOf, textOf, type Turn, vectorsOf } from './script.ts';
import { type Dialect, type StandIn, type StandInOptions, startStandIn } from './stand-in.ts';

const STATUS_NAMES = new Map([
  [400, 'INVALID_ARGUMENT'],
  [401, 'UNAUTHENTICATED'],
  [403, 'PERMISSION_DENIED'],
  [404, 'NOT_FOUND'],
  [429, 'RESOURCE_EXHAUSTED'],
  [503, 'UNAVAILABLE'],
]);
const FINISH_REASONS = { length: 'MAX_TOKENS', filtered: 'SAFETY' };

const event = (data: object) => `data: ${stringifyJson(data)}\r\n\r\n`;
const error = (code: number, message: string) => ({
  error: { code, message, status: STATUS_NAMES.get(code) ?? 'INTERNAL' },
});

const thoughtsOf = ({ thinking }: Turn) => (thinking ? [{ text: thinking.text, thought: true }] : []);

const callsOf = ({ toolCalls = [] }: Turn) =>
  toolCalls.map(({ id, name, arguments: args = {}, signature }, at) => ({
    functionCall: { id, name, args },
    thoughtSignature: signature ?? (at === 0 ? randomBytes(48).toString('base64') : undefined),
  }));

/** Makes the responses of one turn. Each has the usage so far, and the last says `STOP` even after a function call. */
function responder({ model }: ModelRequest, { finish, usage = DEFAULT_USAGE }: Turn) {
  const responseId = randomBytes(12).toString('base64url');
  return (parts: object[], isLast = false) => {
    const finishReason = isLast ? (finish ? FINISH_REASONS[finish] : 'STOP') : undefined;
    const usageMetadata = usage && {
      promptTokenCount: usage.input,
      candidatesTokenCount: isLast ? usage.output : undefined,
      totalTokenCount: usage.input + (isLast ? usage.output : 0),
    };
    const candidates = [{ content: { role: 'model', parts }, finishReason, index: 0 }];
    return { candidates, usageMetadata: usageMetadata ?? undefined, modelVersion: model, responseId };
  };
}

const gemini: Dialect = {
  basePath: '',
  needsKey: true,
  keyOf: ({ headers }) => headers['x-goog-api-key']?.toString(),
  read: readGeminiRequest,
  error,
  errorEvent: (message) => event(error(503, message)),

  async reply(request, turn) {
    if (request.route === 'embeddings') {
      const dimensions = embeddingsSchema.parse(request.json).requests[0]?.outputDimensionality;
      return { embeddings: vectorsOf(request, turn, dimensions).map((values) => ({ values })) };
    }
    const text = await textOf(turn);
    return responder(request, turn)([...thoughtsOf(turn), ...(text ? [{ text }] : []), ...callsOf(turn)], true);
  },

  async *events(request, turn) {
    const respond = responder(request, turn);
    for (const thought of thoughtsOf(turn)) yield event(respond([thought]));
    for await (const text of piecesOf(turn)) yield event(respond([{ text }]));
    for (const call of callsOf(turn)) yield event(respond([call]));
    yield event(respond([{ text: '' }], true));
  },
};

/** The Gemini API on loopback. Without `apiKey` it takes any key, but it needs one. */
export const startGemini = (options: StandInOptions = {}): Promise<StandIn> => startStandIn(gemini, options);
