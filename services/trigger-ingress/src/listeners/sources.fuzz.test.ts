import { byteMutationsOf, chunkSizes, fuzz, inChunks } from '@warren/testing/fuzz';
import fc from 'fast-check';
import { firstOutside, outside, withUids } from './email/uid-ranges.ts';
import { readFeed } from './rss/read-feed.ts';
import { EventReader } from './sse/event-reader.ts';

const ITEM =
  '<item><guid>broken</guid><title>A &amp; <![CDATA[b]]></title><pubDate>Mon, 01 Feb 2027 09:00:00 GMT</pubDate></item>';
const rss = (middle) =>
  `<?xml version="1.0" encoding="UTF-8"?><rss version="2.0"><channel><title>News</title><item><guid>first</guid></item>${middle}<item><guid>last</guid></item></channel></rss>`;
const ATOM =
  '<feed xmlns="http://www.w3.org/2005/Atom"><entry><id>1</id><link href="/a"/><updated>2027-02-01T09:00:00Z</updated></entry></feed>';
const JSON_FEED =
  '{"version":"https://jsonfeed.org/version/1.1","title":"News","items":[{"id":"1","tags":["a"],"authors":[{"name":"A"}]}]}';

it('reads any feed, or says why not in words of its own', () =>
  fuzz(
    byteMutationsOf(
      [rss(ITEM), ATOM, JSON_FEED].map((text) => Buffer.from(text)),
      ['<item>', '<!--', '<br>'],
    ),
    async (bytes) => {
      const { entries, code, message = '' } = await Promise.try(() => readFeed(bytes, '')).catch((error) => error);
      expect(Array.isArray(entries) || code === 'InvalidFeed').toBe(true);
      expect(message).not.toMatch(/is not a function|Cannot read prop|is not iterable/);
    },
  ));

it("keeps an item's neighbours, whatever text is pasted into its title", () => {
  const pieces = fc.constantFrom(
    '<',
    '>',
    '&',
    '"',
    "'",
    ' a',
    '<br>',
    '<b>',
    '</b>',
    '<img src="x">',
    '&nbsp;',
    ']]>',
    '1 < 2',
  );
  return fuzz(
    fc.array(pieces, { maxLength: 4 }),
    (pasted) => {
      const { entries } = readFeed(Buffer.from(rss(ITEM.replace('A &amp; ', pasted.join('')))), '');
      expect(JSON.stringify([entries[0], entries.at(-1)])).toMatch(/"first".*"last"/);
    },
    100,
  );
});

it('reads any event stream the same, wherever its bytes are cut', () => {
  const sample = Buffer.from('\ufeffid: 1\r\nevent: a\rdata: 5€\ndata\n\n: note\nretry: 10\ndata: {}\r\n\r\n');
  function read(chunks) {
    const reader = new EventReader({ lastEventId: '', retry: null });
    return chunks.flatMap((chunk) => reader.read(chunk).events);
  }
  return fuzz(fc.tuple(byteMutationsOf([sample]), chunkSizes), ([bytes, size]) => {
    expect(read(inChunks(bytes, size))).toEqual(read([bytes]));
  });
});

it('keeps UIDs in ranges as a set would', () => {
  const all = Array.from({ length: 41 }, (_, at) => at + 1);
  return fuzz(fc.array(fc.array(fc.integer({ min: 1, max: 40 }))), (batches) => {
    const ranges = batches.reduce((before, uids) => withUids(before, uids), []);
    const unseen = all.filter((uid) => !batches.flat().includes(uid));
    expect([outside(ranges, all.toReversed()), firstOutside(ranges)]).toEqual([unseen, unseen[0]]);
  });
});
