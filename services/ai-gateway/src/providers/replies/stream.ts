import type { ChatChunk, TokenUsage } from '@warren/contracts';
import { nonsense, truncated } from '../failure.ts';
import { DONE, type DraftChoice, type DraftStream, usageOf } from './draft.ts';
import { StreamedChoice } from './streamed-choice.ts';
import { identityOf } from './whole.ts';

const object = 'chat.completion.chunk';

/**
 * The stream that OpenAI's clients rely on: one id, the role first, a reason to finish each choice, and then the usage
 * in a chunk of its own. A stream is complete if it says so, or if it ends with every choice finished.
 */
export async function* orderlyStream(drafts: DraftStream, model: string): AsyncGenerator<ChatChunk> {
  const choices = new Map<number, StreamedChoice>();
  let identity: ReturnType<typeof identityOf> | undefined;
  let usage: TokenUsage | undefined;
  let isDone = false;

  const advance = (draft: DraftChoice, at: number) => {
    const index = draft.index ?? at;
    const choice = choices.get(index) ?? new StreamedChoice(index);
    choices.set(index, choice);
    return choice.next(draft);
  };

  for await (const draft of drafts) {
    if (draft === DONE) {
      isDone = true;
      continue;
    }
    usage = usageOf(draft) ?? usage;
    if (!draft.choices?.length) continue;
    identity ??= identityOf(draft, model);
    const { usage: _, ...rest } = draft;
    yield { ...rest, ...identity, object, choices: draft.choices.map(advance) };
  }

  if (!identity) throw isDone ? nonsense('has no choices') : truncated();
  const open = [...choices.values()].filter(({ isFinished }) => !isFinished);
  if (open.length > 0) {
    if (!isDone) throw truncated();
    yield { ...identity, object, choices: open.map((choice) => choice.next({ delta: {}, finish_reason: 'stop' })) };
  }
  if (usage) yield { ...identity, object, choices: [], usage };
}
