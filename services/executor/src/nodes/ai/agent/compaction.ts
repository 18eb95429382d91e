import type { ChatMessage, CompactionThresholds } from '@warren/contracts';
import { type Conversation, messagesOf } from './conversation.ts';
import { cutTo, lineOf, tokensIn, tokensOf } from './tokens.ts';

const MOST_SUMMARY_TOKENS = 2048;
const INSTRUCTIONS =
  'Summarise this part of a conversation for the assistant that carries it on. Keep the facts, names, numbers and ' +
  'decisions, what each tool call did, and what is left to do. Answer with the summary alone.';

/** Takes the secrets out of a text. It comes before any cut, since half a secret cannot be found. */
type Mask = (text: string) => string;

export interface Pressure extends Omit<CompactionThresholds, 'preset'> {
  contextWindow: number;
  /** What a request takes besides its messages, such as the descriptions of tools. */
  otherTokens: number;
  /** The conversation's size by the provider's own count, where that is known. */
  reportedTokens: number;
}

export interface Compaction {
  /** How many of the oldest messages go. */
  count: number;
  /** Asks for their summary. With a reply of `summaryTokens` it fits the window. */
  request: ChatMessage[];
  transcript: string;
  summaryTokens: number;
}

/** A message and the tool results that answer it stay or go together. */
function exchangesOf(messages: ChatMessage[]): ChatMessage[][] {
  const exchanges: ChatMessage[][] = [];
  for (const message of messages) {
    const open = message.role === 'tool' ? exchanges.at(-1) : undefined;
    if (open) open.push(message);
    else exchanges.push([message]);
  }
  return exchanges;
}

/** The exchanges that are older than the last `keepRecent` messages, or than the last ones that fit in `room`. */
function olderExchanges(messages: ChatMessage[], { keepRecent, contextWindow }: Pressure, room: number) {
  const exchanges = exchangesOf(messages);
  let [kept, tokens] = [0, 0];
  for (let last = exchanges.at(-1); last && kept < keepRecent; last = exchanges.at(-1)) {
    tokens += tokensOf(last);
    // The model has yet to act on the very last one, so only its own size can rule it out.
    if (tokens > (kept === 0 ? Math.max(room, contextWindow / 2) : room)) break;
    kept += last.length;
    exchanges.pop();
  }
  return exchanges;
}

/** As many exchanges as fit in `room`, oldest first. The first goes in any case, cut short if need be. */
function transcriptOf(exchanges: ChatMessage[][], room: number, mask: Mask): { count: number; text: string } {
  let [count, tokens, text] = [0, 0, ''];
  for (const exchange of exchanges) {
    const lines = mask(exchange.map((message) => `${lineOf(message)}\n`).join(''));
    tokens += tokensIn(lines);
    if (tokens > room && count > 0) break;
    count += exchange.length;
    text += lines;
  }
  return { count, text: cutTo(room, text) };
}

/** The next summary to make, if one is due. A backlog that is too large for one request takes several. */
export function planCompaction(conversation: Conversation, pressure: Pressure, mask: Mask): Compaction | undefined {
  const { messages, task, summary } = conversation;
  const { contextWindow, triggerTokens, triggerCount, otherTokens, reportedTokens } = pressure;
  const isFull = Math.max(otherTokens + tokensOf(messagesOf(conversation)), reportedTokens) >= triggerTokens;
  if (!isFull && messages.length + 1 < triggerCount) return undefined;

  const summaryTokens = Math.min(Math.ceil(contextWindow / 8), MOST_SUMMARY_TOKENS);
  const fixedTokens = otherTokens + summaryTokens + tokensOf(messagesOf({ ...conversation, messages: [] }));
  // Half of what is free, or the next turn would fill the window again.
  const older = olderExchanges(messages, pressure, isFull ? (triggerTokens - fixedTokens) / 2 : Infinity);
  if (older.length === 0) return undefined;

  const { count, text } = transcriptOf(older, contextWindow / 2, mask);
  const transcript = summary === undefined ? text : `${summary}\n\n${text}`;
  const content = `The current task:\n${cutTo(contextWindow / 16, mask(task))}\n\nThe conversation:\n${transcript}`;
  const request: ChatMessage[] = [
    { role: 'system', content: INSTRUCTIONS },
    { role: 'user', content },
  ];
  return { count, request, transcript, summaryTokens };
}
