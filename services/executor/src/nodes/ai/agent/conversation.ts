import type { ChatMessage } from '@warren/contracts';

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

export function messagesOf({ instructions, task, messages, taskAt, summary }: Conversation): ChatMessage[] {
  const system: ChatMessage[] = instructions === '' ? [] : [{ role: 'system', content: instructions }];
  const asked: ChatMessage = { role: 'user', content: task };
  const gone: ChatMessage[] =
    summary === undefined ? [] : [{ role: 'user', content: `A summary of the conversation so far:\n${summary}` }];
  return taskAt < 0
    ? [...system, asked, ...gone, ...messages]
    : [...system, ...gone, ...messages.toSpliced(taskAt, 0, asked)];
}

/** Puts `summary` in place of the earlier summary and the `count` oldest messages. */
export const compacted = (conversation: Conversation, count: number, summary: string): Conversation => ({
  ...conversation,
  messages: conversation.messages.slice(count),
  taskAt: conversation.taskAt - count,
  summary,
});
