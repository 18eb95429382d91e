import { type JsonObject, listenerLimits } from '@warren/contracts';
import { fingerprintOf } from '../sources.ts';
import type { Entry } from './feed-formats.ts';

/** An absolute link stays exactly as it was written. */
export function absolute(link: string | undefined, base: string | undefined): string | null {
  if (link === undefined) return null;
  return URL.canParse(link) ? link : (URL.parse(link, base)?.href ?? link);
}

function instantOf(written: string | undefined): string | null {
  const time = Date.parse(written ?? '');
  return Number.isNaN(time) ? (written ?? null) : new Date(time).toISOString();
}

// Dates play no part: items arrive out of order, and some feeds stamp each with the time of the request.
const wordingOf = ({ link, title, summary, content, enclosures }: Entry) =>
  fingerprintOf([link, title, summary ?? content, enclosures?.[0]?.url]);
const idOf = (entry: Entry) => entry.id ?? entry.link ?? wordingOf(entry);

export function itemOf(entry: Entry, base: string | undefined, withContent: boolean): JsonObject {
  const { title = null, author = null, summary = null, content = summary, categories = [], enclosures = [] } = entry;
  return {
    id: idOf(entry),
    title,
    link: absolute(entry.link, base),
    published: instantOf(entry.published),
    author,
    summary,
    content: withContent ? content : null,
    categories: categories.filter((category) => category !== undefined),
    enclosures: enclosures.map(({ url, type = null, length = null }) => ({ url: absolute(url, base), type, length })),
  };
}

/**
 * The entries that are not among the `seen`, and what has been seen after them. An entry is known by its id, or else
 * by its link. Where several have one link and no id, their wording tells them apart.
 */
export function siftEntries(entries: Entry[], seen: string[]): { fresh: Entry[]; seen: string[] } {
  const known = new Set(seen);
  const present = new Set<string>();
  const byId = Map.groupBy(entries, idOf);
  const fresh = entries.filter((entry) => {
    const id = idOf(entry);
    const marks = [fingerprintOf(id), ...(entry.id === undefined ? [wordingOf(entry)] : [])];
    const deciding = byId.get(id)?.length === 1 ? marks : marks.slice(-1);
    const isNew = !deciding.some((mark) => known.has(mark) || present.has(mark));
    for (const mark of marks) present.add(mark);
    return isNew;
  });
  const gone = seen.filter((mark) => !present.has(mark));
  return { fresh, seen: [...present, ...gone].slice(0, listenerLimits.feedItemsRemembered) };
}
