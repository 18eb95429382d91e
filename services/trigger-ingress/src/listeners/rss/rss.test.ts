import { gzipSync } from 'node:zlib';
import { eventually } from '@warren/testing';
import { usePlatform } from '../../test-support/platform.ts';
import {
  corpusFile,
  deployListener,
  describeWithCorpus,
  named,
  rss,
  serve,
  serveFeed,
  titlesOf,
} from '../test-support/listeners.ts';

const platform = usePlatform();
const watch = ({ url }, config = {}) => deployListener(platform, 'rss', { feedUrl: url, ...config });
const pollOnce = async (body, config = {}, rest = {}) => (await watch(await serveFeed(body, rest), config)).poll();

describe('the RSS trigger', () => {
  const article = `<guid isPermaLink="false">a-1</guid><title>Fish &amp; chips</title><link>/a</link>
    <pubDate>Sun, 03 Jan 2027 10:00:00 +0100</pubDate><author>ann@example.com (Ann)</author><description>Short</description>
    <content:encoded><![CDATA[<p>Long</p>]]></content:encoded><category>food</category><category>uk</category>`;

  it('gives every field of the specification', async () => {
    const feed = await serveFeed(
      rss([article], '<title>T</title><link>https://example.com/</link><description>D</description>'),
    );
    expect(await (await watch(feed)).poll()).toEqual({
      items: [
        {
          ...{ id: 'a-1', title: 'Fish & chips', link: new URL('/a', feed.url).href, author: 'Ann', summary: 'Short' },
          ...{
            published: '2027-01-03T09:00:00.000Z',
            content: '<p>Long</p>',
            categories: ['food', 'uk'],
            enclosures: [],
          },
        },
      ],
      ...{ count: 1, feedTitle: 'T', feedLink: 'https://example.com/', feedDescription: 'D', feedUrl: feed.url },
    });
  });

  it('leaves the content out when told to', async () => {
    expect((await pollOnce(rss([article]), { includeFullContent: false })).items).toMatchObject([
      { summary: 'Short', content: null },
    ]);
  });

  it('reads Atom that quotes RSS, and JSON Feed', async () => {
    const atom = `<feed xmlns="http://www.w3.org/2005/Atom"><author><name>Bo</name></author><entry><id>1</id>
      <updated>2027-01-01T00:00:00Z</updated><content><![CDATA[ <rss version="2.0"> ]]></content></entry></feed>`;
    expect((await pollOnce(atom)).items).toMatchObject([{ id: '1', author: 'Bo', content: '<rss version="2.0">' }]);
    const json = { version: 'https://jsonfeed.org/version/1.1', title: 'J', items: [{ id: 'j', content_text: 'Hi' }] };
    expect((await pollOnce(JSON.stringify(json))).items).toMatchObject([{ id: 'j', content: 'Hi' }]);
  });

  it.each([
    '<title>a</title><br>',
    '<title>a</title><foo>',
    '<title>a</title><description>I <3 you</description>',
    '<title>1 < 2</title>',
    '<title>a</title><enclosure url="http://example.com/a.mp3">',
  ])('gives the items behind one with %s, and that one too', async (broken) => {
    const { items } = await pollOnce(rss([named('first'), `<guid>a</guid>${broken}`, named('b'), named('c')]));
    expect(items.map(({ id }) => id)).toEqual(['first', 'a', 'b', 'c']);
  });

  it('skips an item that cannot be mended, and says which', async () => {
    const { poll, health } = await watch(
      await serveFeed(rss([named('a'), '<title x="never closed>b</title>', named('c')])),
    );
    expect((await poll()).items.map(({ id }) => id)).toEqual(['a', 'c']);
    expect((await health()).lastError.message).toContain('skipped: number 2');
  });

  it('goes by what it has seen, and not by dates', async () => {
    const dated = (name, day) => `${named(name)}<pubDate>${day} Jan 2027 00:00:00 GMT</pubDate>`;
    const items = [dated('third', 3), dated('ninth', 9), '<title>undated</title>'];
    const feed = await serveFeed(rss(items));
    const { poll } = await watch(feed);
    expect(titlesOf(await poll())).toEqual(['third', 'ninth', 'undated']);
    expect(await poll()).toBeNull();
    feed.body = rss([...items, dated('first', 1)]);
    expect(titlesOf(await poll())).toEqual(['first']);
    feed.body = rss([]);
    expect(await poll()).toBeNull();
    feed.body = rss(items);
    expect(await poll()).toBeNull();
  });

  it('tells items with one link apart, and takes no edit or repeat for a new item', async () => {
    const linked = (title) => `<link>https://example.com/log</link><title>${title}</title>`;
    const feed = await serveFeed(rss([linked('v1'), ...named('a', 'a')]));
    const { poll } = await watch(feed);
    expect(titlesOf(await poll())).toEqual(['v1', 'a']);
    feed.body = rss([linked('v1.0'), '<guid>a</guid><title>edited</title>']);
    expect(await poll()).toBeNull();
    feed.body = rss([linked('v2'), linked('v1.0')]);
    expect(titlesOf(await poll())).toEqual(['v2']);
  });

  it('drops nothing when more than maxItems are new, even if the feed moves on', async () => {
    const feed = await serveFeed(rss(named(...'abcdefg')));
    const { poll, outputs } = await watch(feed, { maxItems: 2 });
    expect(titlesOf(await poll())).toEqual(['a', 'b']);
    feed.body = rss([]);
    expect(titlesOf(await poll())).toEqual(['c', 'd']);
    await eventually(async () =>
      expect((await outputs()).map((each) => titlesOf(each).join(''))).toEqual(['ab', 'cd', 'ef', 'g']),
    );
  });

  it('gives the top of the feed each time without onlyNewItems', async () => {
    const feed = await serveFeed(rss(named(...'abc')), { headers: { etag: '"1"' } });
    const { poll } = await watch(feed, { onlyNewItems: false, maxItems: 2 });
    expect([titlesOf(await poll()), titlesOf(await poll())]).toEqual([
      ['a', 'b'],
      ['a', 'b'],
    ]);
    expect(feed.requests[1].headers).not.toHaveProperty('if-none-match');
  });

  it('asks only for what has changed', async () => {
    const headers = { etag: '"v1"', 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT', 'content-encoding': 'gzip' };
    const feed = await serveFeed(gzipSync(rss(named('a'))), { headers });
    const { poll, health } = await watch(feed);
    expect(titlesOf(await poll())).toEqual(['a']);
    feed.status = 304;
    expect(await poll()).toBeNull();
    expect(feed.requests[1].headers).toMatchObject({
      'if-none-match': '"v1"',
      'if-modified-since': headers['last-modified'],
    });
    expect(await health()).toEqual({ status: 'healthy', lastSuccessAt: expect.any(String), lastError: null });
  });

  it('polls by itself', async () => {
    const { outputs } = await watch(await serveFeed(rss(named('a'))), { pollIntervalSeconds: 1 });
    await eventually(async () => expect((await outputs()).map(titlesOf)).toEqual([['a']]));
  });

  const encoded = (declaration, title) =>
    Buffer.from(rss([`<title>${title}</title>`]).replace('?>', ` ${declaration}?>`), 'latin1');
  it.each([
    ['a declared encoding', encoded('encoding="windows-1251"', '\xCC\xE8\xF0'), 'text/xml', 'Мир'],
    ['a wrong HTTP charset', encoded('encoding="windows-1251"', '\xCC\xE8\xF0'), 'text/xml; charset=utf-8', 'Мир'],
    ['an HTTP charset', encoded('encoding="iso-8859-1"', '\xCC\xE8\xF0'), 'text/xml; charset="windows-1251"', 'Мир'],
    ['no encoding', encoded('', '5\x80 caf\xE9'), 'text/xml', '5€ café'],
    ['UTF-16', Buffer.from(`\uFEFF${rss(named('Мир'))}`, 'utf16le'), 'text/xml', 'Мир'],
  ])('reads a feed with %s', async (_, body, type, title) => {
    expect(titlesOf(await pollOnce(body, {}, { headers: { 'content-type': type } }))).toEqual([title]);
  });

  it.each([
    ['a page', { body: '<!doctype html><html><body>Hi</body></html>' }, /not RSS or Atom: its first element is <html>/],
    ['nothing', { body: '' }, /It is empty/],
    ['half a feed', { body: rss(named('a', 'b')).slice(0, -30) }, /cut short/],
    ['an unknown encoding', { body: encoded('encoding="klingon"', '\xCC') }, /klingon, is not supported/],
    ['too many items', { body: rss(Array(10_001).fill('<title>a</title>')) }, /limit of 10000/],
    [
      'too many bytes',
      { body: gzipSync(Buffer.alloc(11 * 2 ** 20)), headers: { 'content-encoding': 'gzip' } },
      /larger than the limit/,
    ],
    ['an error', { status: 503 }, /answered 503 Service Unavailable/],
  ])('names the cause when it gets %s, and loses nothing', async (_, broken, cause) => {
    const feed = await serveFeed('', broken);
    const { poll, expectHealth } = await watch(feed);
    await expect(poll()).rejects.toMatchObject({ code: 'Conflict', message: expect.stringMatching(cause) });
    await expectHealth('failing', cause);
    Object.assign(feed, { body: rss(named('a', 'b')), status: 200, headers: {} });
    expect(titlesOf(await poll())).toEqual(['a', 'b']);
    await expectHealth('healthy', cause);
  });

  it('steps over an item that no run can hold', async () => {
    const huge = `<guid>huge</guid><description>${'x'.repeat(8 * 2 ** 20)}</description>`;
    const { poll, expectHealth } = await watch(await serveFeed(rss([huge, ...named('after')])));
    expect([await poll(), titlesOf(await poll())]).toEqual([null, ['after']]);
    await expectHealth('healthy', /over the limit/);
  });

  it('expands no entity', async () => {
    const doctype = '<!DOCTYPE rss [<!ENTITY big "xxxxxxxxxx">]>';
    expect(titlesOf(await pollOnce(rss(['<title>&big;</title>']).replace('<rss', `${doctype}<rss`)))).toEqual([
      '&big;',
    ]);
  });

  it('keeps a secret of its URL out of runs and errors', async () => {
    const token = 'tok-3f9a7c2e1b';
    let contentType = 'text/xml';
    const server = await serve((_, response) =>
      response.writeHead(200, { 'content-type': contentType }).end(Buffer.from(rss(named('é')), 'latin1')),
    );
    platform.secrets.TOKEN = token;
    const { poll } = await watch({ url: `${server.url}/feed?token={{ secrets.TOKEN }}` });
    expect((await poll()).feedUrl).toBe(`${server.url}/feed?token=[secret]`);
    contentType = `text/xml; charset=${token}`;
    await expect(poll()).rejects.toThrow('Its encoding, [secret], is not');
    expect(server.requests[0].url).toBe(`/feed?token=${token}`);
    expect(await platform.writtenText()).not.toContain(token);
    expect(JSON.stringify(await platform.database.query('SELECT * FROM ingress.listeners'))).not.toContain(token);
  });
});

describeWithCorpus('the public feeds', () => {
  it('reads each as expected', async () => {
    const rows = JSON.parse(corpusFile('feeds/expected.json'));
    const server = await serve(({ url }, response) => response.end(corpusFile('feeds', url)));
    const tidy = (text) => text?.trim().replace(/\s+/g, ' ') ?? null;
    const read = async ({ file }) => {
      const { feedTitle, count, items } = await (
        await watch({ url: `${server.url}/${file}` }, { onlyNewItems: false })
      ).poll();
      return [file, tidy(feedTitle), count, tidy(items[0]?.title), tidy(items[0]?.link)];
    };
    expect(rows).toHaveLength(32);
    expect(await Promise.all(rows.map(read))).toEqual(
      rows.map((row) => [row.file, row.feedTitle, row.itemCount, row.firstItemTitle, row.firstItemLink]),
    );
  });
});
