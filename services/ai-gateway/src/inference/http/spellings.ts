import { camelCase, type ChatChunk, type ChatCompletion, isJsonObject, type TextCompletion } from '@warren/contracts';
import type { AnyReply } from '../endpoints.ts';

// Replies carry OpenAI's fields in camelCase too. Each function here changes its reply in place, and names only the
// protocol's own fields, so that nothing which a user or a model wrote is respelled.

type Fields = Record<string, unknown>;

function speller(...names: string[]): (fields: object) => void {
  const spellings = names.map((name) => [name, camelCase(name)] as const);
  return (fields) => {
    for (const [name, other] of spellings) if (name in fields) (fields as Fields)[other] = (fields as Fields)[name];
  };
}

const spellEnvelope = speller('system_fingerprint', 'service_tier');
const spellChoice = speller('finish_reason');
const spellMessage = speller('tool_calls', 'function_call');
const spellUsage = speller(
  ...['prompt_tokens', 'completion_tokens', 'total_tokens'],
  ...['prompt_tokens_details', 'completion_tokens_details'],
);
const spellDetails = speller(
  ...['cached_tokens', 'audio_tokens', 'reasoning_tokens'],
  ...['accepted_prediction_tokens', 'rejected_prediction_tokens'],
);

export function spellReply(reply: AnyReply): void {
  spellEnvelope(reply);
  if (!reply.usage) return;
  for (const value of Object.values(reply.usage)) if (isJsonObject(value)) spellDetails(value);
  spellUsage(reply.usage);
}

export function spellChat(reply: ChatCompletion): void {
  spellReply(reply);
  for (const choice of reply.choices) {
    spellChoice(choice);
    spellMessage(choice.message);
  }
}

export function spellChatChunk(chunk: ChatChunk): void {
  spellReply(chunk);
  for (const choice of chunk.choices) {
    spellChoice(choice);
    spellMessage(choice.delta);
  }
}

/** A text completion also reads as a chat's. */
export function spellCompletion(reply: TextCompletion): void {
  spellReply(reply);
  for (const choice of reply.choices) {
    spellChoice(choice);
    choice.message = { role: 'assistant', content: choice.text };
  }
}

export function spellCompletionChunk(chunk: TextCompletion, isFirst: boolean): void {
  spellReply(chunk);
  for (const choice of chunk.choices) {
    spellChoice(choice);
    choice.delta = isFirst ? { role: 'assistant', content: choice.text } : { content: choice.text };
  }
}
