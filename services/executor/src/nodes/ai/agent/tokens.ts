import type { ChatMessage } from '@warren/contracts';
import { contentOf } from '../answer.ts';

/** Each model counts in its own way. English takes about four, so this errs towards too many tokens. */
export const BYTES_PER_TOKEN = 3;
const TOKENS_PER_MESSAGE = 4;

export const tokensIn = (text: string): number => Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);

/** A message as the model reads it. */
export function lineOf(message: ChatMessage): string {
  const calls = (message.tool_calls ?? []).map(({ function: call }) => `\ncalls ${call.name}(${call.arguments})`);
  return `${message.role}: ${contentOf(message)}${calls.join('')}`;
}

export const tokensOf = (messages: ChatMessage[]): number =>
  messages.reduce((sum, message) => sum + TOKENS_PER_MESSAGE + tokensIn(lineOf(message)), 0);

/** Cuts a text that is longer than `tokens` between two characters, and says so in it. */
export function cutTo(tokens: number, text: string): string {
  if (tokensIn(text) <= tokens) return text;
  const note = `\n[Cut short. The whole has ${text.length} characters.]`;
  const room = Math.max(0, Math.floor(tokens) * BYTES_PER_TOKEN - note.length);
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(room)).read) + note;
}
