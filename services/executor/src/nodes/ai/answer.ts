import { type ChatMessage, chatMessageSchema, type TokenUsage } from '@warren/contracts';
import { z } from 'zod';
import { defineEntry } from './entries.ts';

export const usageSchema = z.object({ promptTokens: z.int(), completionTokens: z.int(), totalTokens: z.int() });
export type Usage = z.infer<typeof usageSchema>;

/** One turn of a model. The message is whole, since a provider may want its own fields back, such as a signature. */
export const answerSchema = z.object({
  message: chatMessageSchema,
  finishReason: z.string(),
  usage: usageSchema,
  model: z.string(),
});
export type Answer = z.infer<typeof answerSchema>;

export const usageOf = (usage: Partial<TokenUsage> = {}): Usage => ({
  promptTokens: usage.prompt_tokens ?? 0,
  completionTokens: usage.completion_tokens ?? 0,
  totalTokens: usage.total_tokens ?? 0,
});

export function totalUsage(calls: { usage: Usage }[]): Usage {
  const sum = (key: keyof Usage) => calls.reduce((total, { usage }) => total + usage[key], 0);
  return {
    promptTokens: sum('promptTokens'),
    completionTokens: sum('completionTokens'),
    totalTokens: sum('totalTokens'),
  };
}

export const contentOf = ({ content }: ChatMessage): string =>
  typeof content === 'string' ? content : (content ?? []).map(({ text = '' }) => text).join('');

export const modelTurnFinished = defineEntry('ModelTurnFinished', answerSchema.extend({ turn: z.int() }));
