import type { ChatMessage } from '@warren/contracts';
import { contentOf } from '../answer.ts';

/** What an agent's model is shown. Only `messages` are ever summarised. */
export interface Conversation {
  instructions: string;
  task: string;
  /** The history before the task, and then the turns and tool results after it. */
  messages: ChatMessage[];
  /** How many of `messages` come before the task. It is negative once the summary reaches past the task. */
  taskAt: number;
  /** Of the messages that are gone. */
  summary?: string;
}

const fromUser = (...texts: string[]): ChatMessage => ({ role: 'user', content: texts.join('\n\n---\n\n') });

/** The summary joins the user's message beside it, since some servers refuse two of those in a row. */
export function messagesOf({ instructions, task, messages, taskAt, summary }: Conversation): ChatMessage[] {
  const system: ChatMessage[] = instructions === '' ? [] : [{ role: 'system', content: instructions }];
  const kept = messages.toSpliced(Math.max(taskAt, 0), 0, fromUser(task));
  if (summary === undefined) return [...system, ...kept];
  const gone = `A summary of the conversation so far:\n${summary}`;
  const [first, ...rest] = kept;
  if (first?.role !== 'user') return [...system, fromUser(gone), ...kept];
  return [...system, taskAt < 0 ? fromUser(task, gone) : fromUser(gone, contentOf(first)), ...rest];
}

/** Puts `summary` in place of the earlier summary and the `count` oldest messages. */
export const compacted = (conversation: Conversation, count: number, summary: string): Conversation => ({
  ...conversation,
  messages: conversation.messages.slice(count),
  taskAt: conversation.taskAt - count,
  summary,
});
