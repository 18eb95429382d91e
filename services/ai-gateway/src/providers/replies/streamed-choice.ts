import type { ChatChunk, ToolCallDelta } from '@warren/contracts';
import { newId } from '../call-ids.ts';
import { nonsense } from '../failure.ts';
import { type DraftCall, type DraftChoice, finishReason } from './draft.ts';
import { filled } from './whole.ts';

const MOST_CALLS = 1000;

interface Call {
  /** As the server gave them, if it did. */
  given: { index?: number | null; id?: string };
  /** Set once the call has been announced, which waits for its name. */
  index?: number;
  heldArguments: string;
  hasArguments: boolean;
}

/** One choice of a stream. It puts the role first, and numbers and announces the tool calls. */
export class StreamedChoice {
  isFinished = false;
  private isStarted = false;
  private readonly calls: Call[] = [];
  private announced = 0;

  constructor(private readonly index: number) {}

  next({ delta: draft, message, text, ...choice }: DraftChoice): ChatChunk['choices'][number] {
    const { tool_calls: drafts, role: _, ...said } = draft ?? message ?? { content: text };
    const calls = drafts?.flatMap((call) => this.advance(call)) ?? [];
    const finishes = Boolean(choice.finish_reason) && !this.isFinished;
    if (finishes) calls.push(...this.finish());
    const delta = {
      ...(!this.isStarted && { role: 'assistant' as const }),
      ...said,
      ...(calls.length > 0 && { tool_calls: calls }),
    };
    this.isStarted = true;
    const reason = finishes ? finishReason(choice.finish_reason, this.calls.length > 0) : null;
    return { ...choice, index: this.index, delta, finish_reason: reason };
  }

  private advance(draft: DraftCall): ToolCallDelta[] {
    const call = this.callOf(draft);
    const [name, piece] = [draft.function?.name, draft.function?.arguments ?? ''];
    call.hasArguments ||= piece !== '';
    if (call.index !== undefined) return [{ index: call.index, function: { arguments: piece } }];
    call.heldArguments += piece;
    if (!name) return [];
    call.index = this.announced++;
    const id = call.given.id ?? filled(draft.id) ?? newId('call_');
    return [{ ...draft, index: call.index, id, type: 'function', function: { name, arguments: call.heldArguments } }];
  }

  /** Some servers give no index, and some give every call the index 0. A name under a new id tells those apart. */
  private callOf({ index, id, function: called }: DraftCall): Call {
    const isNumbered = typeof index === 'number';
    const candidates = isNumbered ? this.calls.filter(({ given }) => given.index === index) : this.calls;
    const startsAnother = Boolean(called?.name) && (Boolean(id) || !isNumbered);
    const known =
      candidates.find(({ given }) => id && given.id === id) ?? (startsAnother ? undefined : candidates.at(-1));
    if (known) return known;
    if (this.calls.length === MOST_CALLS) throw nonsense(`has more than ${MOST_CALLS} tool calls`);
    const call = { given: { index, id: filled(id) }, heldArguments: '', hasArguments: false };
    this.calls.push(call);
    return call;
  }

  /** A call without arguments still needs valid JSON. */
  private finish(): ToolCallDelta[] {
    this.isFinished = true;
    return this.calls.flatMap(({ index, hasArguments }) => {
      if (index === undefined) throw nonsense('has a tool call without a name');
      return hasArguments ? [] : [{ index, function: { arguments: '{}' } }];
    });
  }
}
