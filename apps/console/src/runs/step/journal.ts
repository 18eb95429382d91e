import { chatMessageSchema, idSchema, type StepDetail } from '@warren/contracts';
import { z } from 'zod';
import { formatCount, sentenceCase } from '../../ui/format.ts';

/** One entry of an agent's journal, in words. */
export interface Passage {
  title: string;
  note?: string;
  text?: string;
  /** The tools that a turn asked for, with their arguments. */
  calls?: string[];
  runId?: string;
  isError?: boolean;
}

const usage = z
  .object({ totalTokens: z.number() })
  .transform(({ totalTokens }) => `${formatCount(totalTokens)} tokens`);

const passages: Record<string, z.ZodType<Passage> | undefined> = {
  AgentResolved: z
    .object({ name: z.string(), llm: z.object({ name: z.string() }) })
    .transform(({ name, llm }) => ({ title: `Agent ${name}`, note: llm.name })),
  AgentStarted: z.object({ prompt: z.string() }).transform(({ prompt }) => ({ title: 'Prompt', text: prompt })),
  ModelTurnFinished: z
    .object({ turn: z.number(), model: z.string(), usage, message: chatMessageSchema })
    .transform(({ turn, model, usage: tokens, message: { content, tool_calls: calls } }) => ({
      title: `Turn ${turn}`,
      note: `${model} · ${tokens}`,
      text: typeof content === 'string' ? content : content?.map(({ text = '' }) => text).join(''),
      calls: calls?.map(({ function: { name, arguments: given } }) => `${name}(${given})`),
    })),
  ToolCallStarted: z
    .object({ tool: z.string(), run: z.object({ id: idSchema }).nullable() })
    .transform(({ tool, run }) => ({ title: `Called ${tool}`, runId: run?.id })),
  ToolCallFinished: z
    .object({ tool: z.string(), content: z.string(), isError: z.boolean() })
    .transform(({ tool, content, isError }) => ({
      title: `${tool} ${isError ? 'failed' : 'answered'}`,
      text: content,
      isError,
    })),
  ConversationCompacted: z
    .object({ count: z.number(), summary: z.string(), usage })
    .transform(({ count, summary, usage: note }) => ({ title: `Summed up ${count} messages`, note, text: summary })),
};

/** An entry that a newer release wrote, or that masking has changed, has only its type. */
export const passageOf = ({ type, entry }: StepDetail['journal'][number]): Passage =>
  passages[type]?.safeParse(entry).data ?? { title: sentenceCase(type) };
