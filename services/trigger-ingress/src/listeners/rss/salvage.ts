import type { Feed } from './feed-formats.ts';

const ITEM_START = /<(?:[\w-]{1,40}:)?(?:item|entry)[\s/>]/g;
const ITEM_END = /<\/(?:[\w-]{1,40}:)?(?:item|entry)\s*>/g;
const QUOTED = /(<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$))/gs;

export interface SalvagedFeed extends Feed {
  /** The positions, from 1, of the items that could not be read. */
  unreadable?: number[];
}

/** The text with its comments and CDATA blanked, so that what is found in it has the same offsets. */
export const markupOf = (text: string): string => text.replace(QUOTED, (quoted) => ' '.repeat(quoted.length));

export const itemStartsIn = (markup: string): number[] => Array.from(markup.matchAll(ITEM_START), ({ index }) => index);

/** The commonest slips: a `<` in text, and a tag that HTML would not close. */
function mended(item: string): string {
  const mend = (markup: string) =>
    markup
      .replace(/<(?![/?!A-Za-z_])/g, '&lt;')
      .replace(/<((?:br|hr|img|enclosure)\b[^<>]*)(?<!\/)>(?!\s*<\/enclosure)/gi, '<$1/>');
  return item
    .split(QUOTED)
    .map((part, at) => (at % 2 === 0 ? mend(part) : part))
    .join('');
}

/** Reads each item by itself, inside the feed's own head and tail, so that a broken one takes no other with it. */
export function salvage(text: string, markup: string, format: (text: string) => Feed): SalvagedFeed {
  const starts = itemStartsIn(markup);
  const lastEnd = Array.from(markup.matchAll(ITEM_END), (end) => end.index + end[0].length).at(-1) ?? text.length;
  const [head, tail] = [text.slice(0, starts[0]), text.slice(lastEnd)];
  const feed = format(head + tail);
  const unreadable: number[] = [];
  const entries = starts.flatMap((start, at) => {
    try {
      return format(head + mended(text.slice(start, starts[at + 1] ?? lastEnd)) + tail).entries;
    } catch {
      unreadable.push(at + 1);
      return [];
    }
  });
  return { ...feed, entries, unreadable };
}
