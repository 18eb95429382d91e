import type { ChatRequest } from '@warren/contracts';
import { badRequest } from '../failure.ts';
import { DONE, type Draft, type DraftStream } from '../replies/draft.ts';
import { stopsOf } from '../translation/settings.ts';

// Anthropic refuses a stop sequence that is only white space, such as "\n". Warren cuts the reply at those itself.

/** Every chunk is searched for each of them. */
const MOST_CHARACTERS = 256;

export const isBlank = (stop: string) => stop.trim() === '';

export function blankStopsOf(request: ChatRequest): string[] {
  const stops = stopsOf(request, isBlank) ?? [];
  if (stops.join('').length <= MOST_CHARACTERS) return stops;
  throw badRequest('stop', `Sequences of white space must not add up to more than ${MOST_CHARACTERS} characters.`);
}

/** The text before the first of `stops`, if it has one. */
export function cutAt(stops: string[], text: string): string | undefined {
  const places = stops.map((stop) => text.indexOf(stop)).filter((place) => place >= 0);
  return places.length > 0 ? text.slice(0, Math.min(...places)) : undefined;
}

const saying = (content: string, finish_reason?: string): Draft => ({
  choices: [{ delta: { content }, finish_reason }],
});

/** Ends at the first of `stops`, which stops the model too. White space that may begin one waits for the next chunk. */
export async function* cutStream(stops: string[], drafts: DraftStream): DraftStream {
  const longest = Math.max(...stops.map(({ length }) => length));
  let held = '';
  for await (const draft of drafts) {
    const content = draft === DONE ? undefined : draft.choices?.[0]?.delta?.content;
    if (draft === DONE || typeof content !== 'string') {
      if (held) yield saying(held);
      held = '';
      yield draft;
      continue;
    }
    const text = held + content;
    const last = cutAt(stops, text);
    if (last !== undefined) {
      yield { ...draft, ...saying(last, 'stop') };
      return;
    }
    const sure = Math.max(text.trimEnd().length, text.length - longest + 1);
    held = text.slice(sure);
    yield { ...draft, ...saying(text.slice(0, sure)) };
  }
}
