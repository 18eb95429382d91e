import { type ChatMessage, type ChatRequest, type CompletionRequest, stringifyJson } from '@warren/contracts';

// Every model has its own tokeniser. English takes about four bytes a token, and code or Chinese about three.
const BYTES_PER_TOKEN = 3;
const TOKENS_PER_MESSAGE = 4;
/** The bytes of an image, a sound or a file say little about its price. */
const TOKENS_PER_ATTACHMENT = 1600;
const TEXT_PARTS = new Set(['text', 'refusal']);

export const tokensInBytes = (bytes: number) => Math.ceil(bytes / BYTES_PER_TOKEN);
const tokensInText = (text: string) => tokensInBytes(Buffer.byteLength(text));
export const tokensInJson = (value: unknown) => (value ? tokensInText(stringifyJson(value)) : 0);

function sum<Item>(items: Item[], count: (item: Item) => number): number {
  return items.reduce((total, item) => total + count(item), 0);
}

/** Any other field may reach the model too. The id of a call has been counted with the call. */
function tokensInMessage({ role: _role, tool_call_id: _id, content, ...others }: ChatMessage): number {
  const inContent = Array.isArray(content)
    ? sum(
        content,
        ({ type, text = '', refusal }) =>
          tokensInText(text) + tokensInJson(refusal) + (TEXT_PARTS.has(type) ? 0 : TOKENS_PER_ATTACHMENT),
      )
    : tokensInText(content ?? '');
  return TOKENS_PER_MESSAGE + inContent + sum(Object.values(others), tokensInJson);
}

export const tokensInChat = ({ messages, tools, functions, response_format }: ChatRequest) =>
  sum(messages, tokensInMessage) + sum([tools, functions, response_format], tokensInJson);

type Input = CompletionRequest['prompt'];

/** Each is a text, or the tokens of one. */
export const textsIn = (input: Input) =>
  (typeof input === 'string' || typeof input[0] === 'number' ? [input] : input) as (string | number[])[];

export const tokensInInput = (input: Input) =>
  sum(textsIn(input), (text) => (typeof text === 'string' ? tokensInText(text) : text.length));
