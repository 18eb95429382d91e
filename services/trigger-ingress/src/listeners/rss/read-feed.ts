import { listenerLimits } from '@warren/contracts';
import { withinTime } from '@warren/runtime';
import { parseAtomFeed, ParseError, parseJsonFeed, parseRdfFeed, parseRssFeed } from 'feedsmith';
import { ListenerFault } from '../listener.ts';
import { decodeFeed } from './decode-feed.ts';
import { type Feed, fromAtom, fromJson, fromRdf, fromRss } from './feed-formats.ts';
import { itemStartsIn, markupOf, salvage, type SalvagedFeed } from './salvage.ts';

// By root element. The library's own detection would take an Atom entry that quotes `<rss>` for RSS.
const XML_FORMATS = new Map<string, (text: string) => Feed>([
  ['rss', (text) => fromRss(parseRssFeed(text))],
  ['feed', (text) => fromAtom(parseAtomFeed(text))],
  ['rdf', (text) => fromRdf(parseRdfFeed(text))],
]);

function parseOrEmpty(format: (text: string) => Feed, text: string): Feed {
  try {
    return format(text);
  } catch (error) {
    // That is the library's word for a well-formed feed with nothing in it.
    if (error instanceof ParseError) return { entries: [] };
    throw error;
  }
}

/** One broken item makes the library fail, or take the items behind it for a part of that one. */
function parseAll(text: string, markup: string, format: (text: string) => Feed): SalvagedFeed {
  const count = itemStartsIn(markup).length;
  let whole: Feed | undefined;
  try {
    whole = format(text);
    if (whole.entries.length >= count) return whole;
  } catch (error) {
    if (count === 0) throw error;
  }
  const salvaged = salvage(text, markup, format);
  return whole && whole.entries.length >= salvaged.entries.length
    ? { ...whole, unreadable: salvaged.unreadable }
    : salvaged;
}

function parse(text: string): SalvagedFeed {
  if (text.trim() === '') throw new SyntaxError('It is empty.');
  if (text.trimStart().startsWith('{')) return fromJson(parseJsonFeed(text));
  const markup = markupOf(text);
  const [, root, name = ''] = /<((?:[\w-]{1,40}:)?([\w-]{1,40}))[\s/>]/.exec(markup) ?? [];
  const format = XML_FORMATS.get(name.toLowerCase());
  if (!format) throw new SyntaxError(`It is not RSS or Atom${root ? `: its first element is <${root}>` : ''}.`);
  // The parser would take the half of an item that arrived for a whole one.
  if (!markup.includes(`</${root}`)) throw new SyntaxError(`It is cut short: <${root}> is never closed.`);
  const feed = parseAll(text, markup, (given) => parseOrEmpty(format, given));
  if (feed.entries.length > 0) return feed;
  if (feed.unreadable?.length) throw new SyntaxError('None of its items is well-formed.');
  // The library leaves out an item in which no field has a value. A feed of such items is still not an empty one.
  return { ...feed, entries: itemStartsIn(markup).map(() => ({})) };
}

export function readFeed(bytes: Buffer, contentType: string): SalvagedFeed {
  try {
    const feed = withinTime(listenerLimits.feedParseMs, () => parse(decodeFeed(bytes, contentType)));
    if (feed.entries.length <= listenerLimits.feedItems) return feed;
    throw new RangeError(`It has more items than the limit of ${listenerLimits.feedItems}.`);
  } catch (error) {
    const { message, cause } = error as Error;
    const detail = cause instanceof Error ? `: ${cause.message}` : '';
    throw new ListenerFault('InvalidFeed', `The feed cannot be read. ${message}${detail}`);
  }
}
