import { once } from 'node:events';
import { request } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync, zstdCompressSync } from 'node:zlib';
import { getFiring, limits, stringifyJson } from '@warren/contracts';
import { eventually } from '@warren/testing';
import fc from 'fast-check';
import { respondWith, usePlatform } from '../test-support/platform.ts';
import { deployEndpoint, deployWebhook, FORM_TYPE, JSON_TYPE } from '../test-support/triggers.ts';

const platform = usePlatform();
const MIB = 1024 * 1024;
const typed = (type) => ({ 'content-type': type });
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

/** As it is stored, which is what a restarted executor would get. */
async function storedBody({ headers }) {
  const request = { organisationId: platform.organisationId, runId: headers.get('x-warren-run-id') };
  return (await platform.bus.call(getFiring, request)).input.body;
}

describe.each([
  ['a webhook', async (config) => (await deployWebhook(platform, config)).deliver],
  [
    'a REST call',
    async (config) => {
      const { call } = await deployEndpoint(platform, config, { run: () => respondWith(null) });
      return (body, headers = {}) => call(null, headers, { body });
    },
  ],
])('the body of %s', (_, deploy) => {
  let send;
  beforeAll(async () => {
    send = await deploy({ maxBodySize: 2000 });
  });

  it.each([
    String.raw`{"s":"x\u0000y"}`,
    String.raw`{"s":"\ud83d","\udc00\u0000":1}`,
    String.raw`{"type":"\u0000\ud83d"}`,
    '{"id":9007199254740993,"low":-123456789012345678901234567890}',
    '{"__proto__":{"admin":true},"constructor":1,"toJSON":2}',
    String.raw`{"s":"a\nb\r\\n{},\""}`,
    '[1,"two",null]',
    'false',
    nested(limits.jsonDepth),
  ])('keeps %s', async (text) => {
    const answer = await send(text);
    expect(stringifyJson(await storedBody(answer))).toBe(text);
    expect(stringifyJson((await platform.inputOf(answer)).body)).toBe(text);
  });

  const latin2 = Buffer.from([0xa3, 0xf3, 0x64, 0xbc]);
  it.each([
    ['JSON with a BOM', '\uFEFF{"a":"é"}', JSON_TYPE, { a: 'é' }],
    ['JSON in UTF-16', Buffer.from('\uFEFF{"a":"é"}', 'utf16le'), JSON_TYPE, { a: 'é' }],
    ['JSON in Latin-1', Buffer.from('"é"', 'latin1'), typed('Application/JSON; charset="ISO-8859-1"'), 'é'],
    ['another JSON type', '{"a":1}', typed('application/cloudevents+json'), { a: 1 }],
    ['JSON that curl -d calls a form', '{"a": "1+1=2&"}', FORM_TYPE, { a: '1+1=2&' }],
    ['JSON of no type', '{"a":1}', typed(''), { a: 1 }],
    ['a form', 'a=%C3%A9+x&b=1&b=2&c&d=%zz%00', FORM_TYPE, { a: 'é x', b: ['1', '2'], c: '', d: '%zz\0' }],
    ['a form with __proto__', '__proto__=x', FORM_TYPE, JSON.parse('{"__proto__":"x"}')],
    ['a Latin-2 form', 'a=%A3%F3d%BC+1', typed(`${FORM_TYPE['content-type']}; charset=iso-8859-2`), { a: 'Łódź 1' }],
    ['text that looks like JSON', '{"a":1}', typed('text/plain'), '{"a":1}'],
    ['text with NUL', 'x\0y\r\n', typed('text/csv'), 'x\0y\r\n'],
    ['Latin-2 text', latin2, typed('text/plain; charset=iso-8859-2'), 'Łódź'],
    ['bytes', latin2, typed('application/octet-stream'), { base64: 'o/NkvA==' }],
    ['nothing', '', JSON_TYPE, null],
    ['gzip', gzipSync('[1]'), { 'content-encoding': 'GZIP' }, [1]],
    ['deflate', deflateSync('[1]'), { 'content-encoding': 'deflate' }, [1]],
    ['Brotli', brotliCompressSync('[1]'), { 'content-encoding': 'br' }, [1]],
    ['Zstandard', zstdCompressSync('[1]'), { 'content-encoding': 'zstd' }, [1]],
    ['text of the greatest size', 'x'.repeat(2000), typed('text/plain'), 'x'.repeat(2000)],
  ])('reads %s', async (_, body, headers, expected) => {
    expect(stringifyJson(await storedBody(await send(body, headers)))).toBe(stringifyJson(expected));
  });

  it('reads a multipart form', async () => {
    const form = new FormData();
    for (const tag of ['a', 'é']) form.append('tag', tag);
    form.append('file', new File([latin2], 'señal.bin', { type: 'image/png' }));
    const encoded = new Response(form);
    const answer = await send(Buffer.from(await encoded.arrayBuffer()), typed(encoded.headers.get('content-type')));
    expect(await storedBody(answer)).toEqual({
      tag: ['a', 'é'],
      file: { filename: 'señal.bin', contentType: 'image/png', size: 4, base64: 'o/NkvA==' },
    });
  });

  it.each([
    ['cut-off JSON', '{"a":1', {}, 400, /as JSON: .*position 6/],
    ['JSON with a stray word', '{"password":hunter2}', {}, 400, /as JSON: Unexpected token 'h'\.$/],
    ['JSON that is too deep', nested(limits.jsonDepth + 1), {}, 400, /limit of 100 levels/],
    ['an endless integer', '9'.repeat(401), {}, 400, /more than 400 digits/],
    ['a number out of range', '[1e999]', {}, 400, /out of range/],
    ['JSON that is not UTF-8', Buffer.from('"é"', 'latin1'), {}, 400, /not valid UTF-8/],
    ['a broken multipart form', 'x', typed('multipart/form-data; boundary=b'), 400, /multipart/],
    ['broken gzip', 'x'.repeat(20), { 'content-encoding': 'gzip' }, 400, /not valid gzip/],
    ['an unknown charset', '{}', typed('application/json; charset=klingon'), 415, /charset/],
    ['an unknown encoding', '{}', { 'content-encoding': 'compress' }, 415, /Content-Encoding/],
    ['a byte too many', `"${'x'.repeat(1999)}"`, {}, 413, /maxBodySize of 2000/],
    ['far too many bytes', Buffer.alloc(5 * MIB), {}, 413, /maxBodySize of 2000/],
    ['gzip that grows too large', gzipSync(Buffer.alloc(MIB)), { 'content-encoding': 'gzip' }, 413, /maxBodySize/],
  ])('refuses %s, and names the cause', async (_, body, headers, status, cause) => {
    expect((await send(body, headers)).body).toMatchObject({ status, detail: expect.stringMatching(cause) });
  });

  it('never fails on bytes of any type', async () => {
    const types = ['application/json', FORM_TYPE['content-type'], 'multipart/form-data', 'text/plain', ';', ''];
    const charsets = ['', '; charset=utf-16', '; charset=shift_jis', '; charset=', '; charset=iso-2022-kr'];
    const bodies = fc.oneof(fc.uint8Array(), fc.json({ maxDepth: 2 }), fc.webQueryParameters());
    const property = fc.asyncProperty(
      ...[bodies, fc.constantFrom(...types), fc.constantFrom(...charsets)],
      async (body, type, charset) => {
        expect([200, 202, 400, 413, 415]).toContain((await send(body, typed(type + charset))).status);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('may be as large as the greatest maxBodySize, and then stays out of the message', async () => {
    const sendLarge = await deploy({ maxBodySize: limits.triggerBodyBytes });
    const answer = await sendLarge(`{"id":1,"blob":"${'x'.repeat(limits.triggerBodyBytes - 18)}"}`);
    const input = await platform.inputOf(answer);
    expect(input.body.blob).toHaveLength(limits.triggerBodyBytes - 18);
    expect((input.parsed_data ?? input).id).toBe(1);
    expect(platform.announcements.at(-1)).not.toHaveProperty('input');

    const unsendable = await sendLarge(Buffer.alloc(3 * MIB, 1), typed('text/plain'));
    expect(unsendable.body).toMatchObject({ status: 413, detail: expect.stringMatching(/As JSON/) });
  });
});

it('refuses a body of unstated length as soon as it is too large', async () => {
  const { path } = await deployEndpoint(platform, { maxBodySize: 10 });
  const upload = request(platform.replicas[0].url + path, { method: 'POST' });
  upload.write('x'.repeat(11));
  const [response] = await once(upload, 'response');
  upload.destroy();
  expect(response.statusCode).toBe(413);
});

it('starts no run for a sender that hangs up halfway', async () => {
  const endpoint = await deployEndpoint(platform);
  const headers = { 'content-length': 100, expect: '100-continue' };
  const upload = request(platform.replicas[0].url + endpoint.path, { method: 'POST', headers });
  await once(upload, 'continue');
  upload.on('error', () => undefined).write('{}', () => upload.destroy());
  await eventually(async () => expect(await endpoint.reasons()).toEqual([expect.stringContaining('hung up')]));
});
