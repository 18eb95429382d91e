import { type ChatRequest, jsonObjectSchema, listOf, stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import { loadedId, newId } from '../call-ids.ts';
import { Failure, nonsense, readReply } from '../failure.ts';
import {
  DONE,
  type Draft,
  type DraftCall,
  type DraftChoice,
  type DraftStream,
  ifValid,
  tokensSchema,
} from '../replies/draft.ts';

const FILTERED = /SAFETY|RECITATION|PROHIBITED|BLOCKLIST|SPII|LANGUAGE|MODEL_ARMOR/;

const partSchema = z.object({
  text: z.string().default(''),
  thought: z.boolean().default(false),
  thoughtSignature: z.string().optional(),
  functionCall: z
    .object({ id: ifValid(z.string().min(1)), name: z.string(), args: jsonObjectSchema.nullish() })
    .optional(),
});
type Part = z.infer<typeof partSchema>;

const candidateSchema = z.object({
  index: z.int().min(0).optional(),
  content: z.object({ parts: listOf(partSchema).default([]) }).optional(),
  finishReason: z.string().nullish(),
});

const count = tokensSchema.default(0);
const usageSchema = z.object({
  promptTokenCount: tokensSchema,
  toolUsePromptTokenCount: count,
  cachedContentTokenCount: count,
  candidatesTokenCount: count,
  thoughtsTokenCount: count,
});

const responseSchema = z.object({
  responseId: ifValid(z.string().min(1)),
  modelVersion: ifValid(z.string().min(1)),
  candidates: listOf(candidateSchema).default([]),
  promptFeedback: z.object({ blockReason: z.string().optional() }).optional(),
  usageMetadata: ifValid(usageSchema),
});

function finishOf(reason: string | null | undefined): string | undefined {
  if (!reason || reason === 'FINISH_REASON_UNSPECIFIED') return undefined;
  if (reason === 'STOP') return 'stop';
  if (reason === 'MAX_TOKENS' || reason === 'CONTINUATION') return 'length';
  if (FILTERED.test(reason)) return 'content_filter';
  // Such as MALFORMED_FUNCTION_CALL. As `stop`, it would pass for an answer.
  throw new Failure('The model broke off.', { status: 502, code: 'upstream_error', remedy: 'retry', said: reason });
}

function usageOf(counts: z.infer<typeof usageSchema>): Draft['usage'] {
  const { cachedContentTokenCount: cached, thoughtsTokenCount: thoughts } = counts;
  return {
    prompt_tokens: counts.promptTokenCount + counts.toolUsePromptTokenCount,
    completion_tokens: counts.candidatesTokenCount + thoughts,
    ...(cached > 0 && { prompt_tokens_details: { cached_tokens: cached } }),
    ...(thoughts > 0 && { completion_tokens_details: { reasoning_tokens: thoughts } }),
  };
}

function callsIn({ functionCall: call, thoughtSignature: signature }: Part): DraftCall[] {
  if (!call) return [];
  const { id = newId('call_'), name, args } = call;
  const called = { name, arguments: stringifyJson(args ?? {}) };
  return [{ id: signature ? loadedId(id, 'gemini', signature) : id, function: called }];
}

const textIn = (parts: Part[]) => parts.map(({ text }) => text).join('');

/** Reads the responses to one request: one that is whole, or those of a stream. */
export function responseReader(request: ChatRequest, isStream: boolean): (response: unknown) => Draft {
  const choicesWithCalls = new Set<number>();

  /** Gemini cannot be told to make one call at a time, so the others are left out. It will ask for them again. */
  function permitted(calls: DraftCall[], index: number): DraftCall[] {
    if (request.parallel_tool_calls !== false || calls.length === 0) return calls;
    if (choicesWithCalls.has(index)) return [];
    choicesWithCalls.add(index);
    return calls.slice(0, 1);
  }

  function choiceOf({ content, finishReason, ...candidate }: z.infer<typeof candidateSchema>, at: number): DraftChoice {
    if (!isStream && !content && !finishReason) throw nonsense('has an empty candidate');
    const { index = at } = candidate;
    const parts = content?.parts ?? [];
    const calls = permitted(parts.flatMap(callsIn), index);
    const text = textIn(parts.filter(({ thought }) => !thought));
    const reasoning = textIn(parts.filter(({ thought }) => thought));
    const message = {
      ...((text !== '' || (!isStream && calls.length === 0)) && { content: text }),
      ...(reasoning && { reasoning_content: reasoning }),
      tool_calls: calls,
    };
    return { index, message, finish_reason: finishOf(finishReason) };
  }

  return (response) => {
    const { responseId, modelVersion, candidates, promptFeedback, usageMetadata } = readReply(responseSchema, response);
    const isBlocked = candidates.length === 0 && promptFeedback?.blockReason;
    return {
      id: responseId,
      model: modelVersion,
      choices: isBlocked ? [{ message: {}, finish_reason: 'content_filter' }] : candidates.map(choiceOf),
      usage: usageMetadata && usageOf(usageMetadata),
    };
  };
}

/** The reasons to finish wait for the end of the stream, so that no call can come after one. */
export async function* readEvents(events: AsyncIterable<unknown>, request: ChatRequest): DraftStream {
  const read = responseReader(request, true);
  const finishes = new Map<number | undefined, DraftChoice>();
  for await (const event of events) {
    if (event === DONE) continue;
    const draft = read(event);
    for (const { index, finish_reason } of draft.choices ?? []) {
      if (finish_reason) finishes.set(index, { index, delta: {}, finish_reason });
    }
    yield { ...draft, choices: draft.choices?.map(({ index, message }) => ({ index, delta: message })) };
  }
  yield { choices: [...finishes.values()] };
}
