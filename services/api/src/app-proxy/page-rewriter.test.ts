import { once } from 'node:events';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pageStages } from './page-rewriter.ts';

const place = { origin: 'http://w', prefix: '/api/proxy/a', root: '/api/proxy/a/~G' };
const INSERTED =
  /<script src="\/apps\/page\.js[^>]*><\/script>|<script type="importmap"[^>]*>\{"imports":\{"\/api.*?<\/script>/g;

async function rewritten(page, { headers = {}, size = 7 } = {}) {
  const bytes = Buffer.from(page);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  const stages = pageStages({ headers: { 'content-type': 'text/html', ...headers } }, place);
  return (await buffer(stages.reduce((from, to) => from.pipe(to), Readable.from(chunks)))).toString('latin1');
}

it.each([
  ['<img src="/a.png">', '<img src="/api/proxy/a/~G/a.png">'],
  ["<A HREF = '/api/proxy/a?x=1&amp;y'>", "<A HREF = '/api/proxy/a/~G/?x=1&amp;y'>"],
  ['<form action=http://alias/api/proxy/a/save>', '<form action=/api/proxy/a/~G/save>'],
  ['<img srcset="/a 1x,/b 2x, data:,/c 3x">', '<img srcset="/api/proxy/a/~G/a 1x,/api/proxy/a/~G/b 2x, data:,/c 3x">'],
])('gives the grant to %s, wherever the chunks end', async (tag, expected) => {
  for (let size = 1; size <= tag.length; size++)
    expect((await rewritten(tag, { size })).replace(INSERTED, '')).toBe(expected);
});

it.each([
  ['other addresses', '<a href="//other/api/proxy/a"><a href="http://w/api/proxy/ab"><a href="/\\other"><a href=rel>'],
  [
    'text',
    `<p title=' src="/x"'>/api/proxy/a<textarea><a href="/x"></textarea><script>'<a href="/x">'</script><!-- <a href="/x"> -->`,
  ],
  ['UTF-8 with a BOM and CRLF', '\ufeff<!DOCTYPE html>\r\n<p title="größe &euro;">😀\r\n&amp; \0</p>\r\n'],
  ['Windows-1252', Buffer.from('<p>\x80 \xe9</p>', 'latin1')],
  ['UTF-16', Buffer.from('\ufeff<html><p>größe</p></html>', 'utf16le')],
  ['a page that is cut off', '<p>text<a href="x'],
])('keeps the bytes of %s', async (_, page) => {
  expect((await rewritten(page)).replace(INSERTED, '')).toBe(Buffer.from(page).toString('latin1'));
});

it('keeps a long script and a long attribute whole', async () => {
  const page = `<script>${'a < b; '.repeat(40_000)}</script><img alt ${'x'.repeat(100_000)} src="data:${'A'.repeat(200_000)}">`;
  expect((await rewritten(page, { size: 16_384 })).replace(INSERTED, '') === page).toBe(true);
});

it('passes a page on as it comes', async () => {
  const [stage] = pageStages({ headers: { 'content-type': 'text/html' } }, place);
  stage.write('<html>Wait');
  expect(String(await once(stage, 'data'))).toBe('<html>Wait');
});

it("puts its script before the page's own, with the page's nonce, even if the page came compressed", async () => {
  const headers = { 'content-encoding': 'gzip', 'content-security-policy': "script-src 'nonce-abc'" };
  expect(await rewritten(gzipSync('<!doctype html><html><head><script>own()</script>'), { headers })).toMatch(
    /^<!doctype html><html><head><script src="\/apps\/page\.js[^>]* nonce="abc"[^>]*><\/script><script>own/,
  );
});

it('adds no import map to a page that has one', async () => {
  expect((await rewritten('<script type="importmap">{}</script><body>')).match(/importmap/g)).toHaveLength(1);
});
