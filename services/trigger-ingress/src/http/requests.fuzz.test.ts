import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decodeText, parseJson, parseUserJson, stringifyJson, withDoubles } from '@warren/contracts';
import { byteMutationsOf, chunkSizes, fuzz, inChunks, mutationsOf, unlessRefused } from '@warren/testing/fuzz';
import fc from 'fast-check';
import { hmac } from '../test-support/triggers.ts';
import { generic } from '../triggers/webhook/providers/generic.ts';
import { github } from '../triggers/webhook/providers/github.ts';
import { slack } from '../triggers/webhook/providers/slack.ts';
import { stripe } from '../triggers/webhook/providers/stripe.ts';
import { isSignedBy, replayFault } from '../triggers/webhook/signature.ts';
import { readParts } from './multipart.ts';
import { parseBody } from './parse-body.ts';

const JSON_TEXTS = [
  '{"id":9007199254740993,"a":[1.5e3,-0.25,"\\u0000\\"é"],"b":{"c":null}}',
  '[1e308, 12345678901234567.5]',
  '1e21',
];
const MULTIPART = 'multipart/form-data; boundary=b';
const PARTS = Buffer.from(
  '--b\r\ncontent-disposition: form-data; name="a"\r\ncontent-type: text/plain; charset=utf-8\r\n\r\none\r\n' +
    `--b\r\ncontent-disposition: form-data; name="f"; filename*=utf-8''a%20b.txt\r\n\r\ntwo\r\n--b--\r\n`,
);

it('reads JSON as JSON.parse does, and writes what it reads back the same', () =>
  fuzz(mutationsOf(JSON_TEXTS, ['e99', 'E+', '0'.repeat(16)]), async (text) => {
    const value = await unlessRefused('SyntaxError', () => parseUserJson(text));
    if (value === undefined) return;
    const written = stringifyJson(value);
    expect(written.includes('null')).toBe(text.includes('null'));
    expect(JSON.stringify(withDoubles(value))).toBe(JSON.stringify(JSON.parse(text)));
    expect(stringifyJson(parseJson(written))).toBe(written);
  }));

it('decodes a text file in each encoding, and refuses bytes that are in none', async () => {
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];
  const texts = fc.string({ unit: 'grapheme' });
  await fuzz(fc.tuple(texts, fc.constantFrom(...encodings), fc.constantFrom('\ufeff', '')), ([rest, encode, mark]) => {
    expect(decodeText(encode(`${mark}a${rest}`))).toBe(`a${rest}`);
  });
  await fuzz(byteMutationsOf(encodings.map((encode) => encode('\ufeffname: é😀'))), async (bytes) => {
    expect((await unlessRefused('SyntaxError', () => decodeText(bytes)))?.isWellFormed()).not.toBe(false);
  });
});

it('turns any body of any type into a value that can be stored, or refuses it', () => {
  const types = [
    'application/json; charset=utf-16le',
    'application/x-www-form-urlencoded; charset=shift_jis',
    'application/x-www-form-urlencoded',
    'text/plain; charset=latin1',
    MULTIPART,
  ];
  const bodies = byteMutationsOf([PARTS, Buffer.from(JSON_TEXTS[0]), Buffer.from('a=1&a=%E9+x&__proto__=%zz')]);
  return fuzz(fc.tuple(bodies, fc.oneof(fc.constantFrom(...types), mutationsOf(types))), async ([bytes, type]) => {
    const body = await unlessRefused('Rejection', () => parseBody(bytes, type));
    const stored = stringifyJson(body?.value);
    expect(stringifyJson(parseJson(stored))).toBe(stored);
  });
});

it('streams any multipart body into parts of text and bytes, or refuses it, and never stalls', () =>
  fuzz(fc.tuple(byteMutationsOf([PARTS], ['--b\r\n', '--b--', '\r\n\r\n']), chunkSizes), ([bytes, size]) =>
    unlessRefused('Rejection', async () => {
      const request = Object.assign(Readable.from(inChunks(bytes, size)), { headers: { 'content-type': MULTIPART } });
      for await (const part of readParts({ request }, { maxBytes: 1000, maxFieldBytes: 20, maxParts: 3 })) {
        const text = part.kind === 'file' ? String(await buffer(part.stream)) : part.value;
        expect([typeof part.name, typeof text]).toEqual(['string', 'string']);
      }
    }),
  ));

it.each([
  ['generic', generic, '', (digest) => `sha256=${digest}`],
  ['github', github, '', (digest) => `sha256=${digest}`],
  ['slack', slack, 'v0:1700000000:', (digest) => `v0=${digest}`],
  ['stripe', stripe, '1700000000.', (digest) => `t=1700000000,v1=${digest},v0=00`],
])('takes a %s signature only if it holds the right digest and time', (_, provider, prefix, headerOf) => {
  const settings = { secret: 'test-key', hashAlgorithm: 'sha256' };
  const digest = hmac(`${prefix}{}`);
  function isTaken(header) {
    const signature = provider.readSignature(header, () => '1700000000', settings);
    return Boolean(
      signature && !replayFault(signature, 300, 1.7e12) && isSignedBy(settings, signature, Buffer.from('{}')),
    );
  }
  expect(isTaken(headerOf(digest))).toBe(true);
  return fuzz(mutationsOf([headerOf(digest)]), (header) => {
    if (!isTaken(header)) return;
    expect(header.toLowerCase()).toContain(digest);
    expect(header).toContain(provider === stripe ? 't=1700000000' : '');
  });
});
