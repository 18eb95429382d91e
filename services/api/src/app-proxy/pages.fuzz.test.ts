import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { isWarrenCookie } from '@warren/runtime';
import { byteMutationsOf, chunkSizes, fuzz, inChunks, mutationsOf } from '@warren/testing/fuzz';
import fc from 'fast-check';
import { sessionTokenOf } from '../sessions/session-cookie.ts';
import { TagEditor } from './tag-editor.ts';

const PAGE = Buffer.from(
  `<!doctype html><head><title>a<b</title><script src=/a.js>"<a>"</script><!-- <a> --></head><a href="/é" b='' c/><x-à><svg><![CDATA[<a>]]>`,
);
const pages = fc.tuple(byteMutationsOf([PAGE]), chunkSizes);
const edited = (chunks, edit) => buffer(Readable.from(chunks).pipe(new TagEditor(edit)));

it('passes on every byte of any page that it does not edit', () =>
  fuzz(pages, async ([page, size]) =>
    expect((await edited(inChunks(page, size), () => '')).toString('latin1')).toBe(page.toString('latin1')),
  ));

it('edits any page the same, wherever its bytes are cut', () => {
  function edit({ name, attributes }) {
    // The editor holds back only so much of a name.
    if (name.length > 50) return '';
    for (const attribute of attributes) attribute.value += '!';
    return `[${name.length}]`;
  }
  return fuzz(pages, async ([page, size]) => {
    expect(String(await edited(inChunks(page, size), edit))).toBe(String(await edited([page], edit)));
  });
});

it('finds no session in any cookies that an app may see or set', () =>
  fuzz(mutationsOf(['a=1; warren_session=token; b="2"', '__Host-warren_session=token']), (header) => {
    const cookie = header
      .split(';')
      .filter((pair) => !isWarrenCookie(pair))
      .join(';');
    for (const origin of ['http://warren.test', 'https://warren.test']) {
      expect(sessionTokenOf({ headers: { cookie } }, origin)).toBeUndefined();
    }
  }));
