import type { ChatCompletion, ToolCall } from '@warren/contracts';
import { newId } from '../call-ids.ts';
import { nonsense } from '../failure.ts';
import { type Draft, type DraftCall, type DraftChoice, finishReason, usageOf } from './draft.ts';

export const identityOf = (draft: Draft, model: string) => ({
  id: draft.id ?? newId('chatcmpl-'),
  created: draft.created ?? Math.floor(Date.now() / 1000),
  model: draft.model ?? model,
});

export const filled = (text: string | null | undefined) => (text === '' ? undefined : (text ?? undefined));

function callOf({ id, function: called, index: _, ...rest }: DraftCall): ToolCall {
  if (!called?.name) throw nonsense('has a tool call without a name');
  const call = { name: called.name, arguments: filled(called.arguments) ?? '{}' };
  return { ...rest, id: filled(id) ?? newId('call_'), type: 'function', function: call };
}

function choiceOf({ message, text, ...choice }: DraftChoice, at: number): ChatCompletion['choices'][number] {
  if (!message && typeof text !== 'string') throw nonsense('has a choice without a message');
  const { tool_calls: drafts, content = text, ...rest } = message ?? {};
  const calls = drafts?.length ? drafts.map(callOf) : undefined;
  return {
    ...choice,
    index: choice.index ?? at,
    message: { ...rest, role: 'assistant', content: content ?? null, ...(calls && { tool_calls: calls }) },
    finish_reason: finishReason(choice.finish_reason, calls !== undefined),
  };
}

/** Fills in what OpenAI's clients rely on. Fields that Warren does not know are kept. */
export function wholeReply(draft: Draft, model: string): ChatCompletion {
  if (!draft.choices?.length) throw nonsense('has no choices');
  const choices = draft.choices.map(choiceOf);
  return { ...draft, ...identityOf(draft, model), object: 'chat.completion', choices, usage: usageOf(draft) };
}
