import { hash } from 'node:crypto';
import fs from 'node:fs/promises';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { eventually, freePort, startHttpServer } from '@warren/testing';
import { countBlobs, readBlob } from '../../test-support/blobs.ts';
import { Platform, respondWith } from '../../test-support/platform.ts';
import { JSON_TYPE } from '../../test-support/triggers.ts';

const MEGABYTE = 1024 * 1024;
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);
const WAV = Buffer.from('RIFF\x24\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0', 'latin1');
const PDF = Buffer.from('%PDF-1.7\n');
const base64 = (bytes) => bytes.toString('base64');

const platform = new Platform();
const { key } = platform.addKey();
let root, server;

beforeAll(async () => {
  root = await fs.realpath(await fs.mkdtemp(path.join(tmpdir(), 'warren-input-')));
  await fs.mkdir(path.join(root, 'open'));
  await fs.writeFile(path.join(root, 'open/voice.wav'), WAV);
  await fs.writeFile(path.join(root, 'closed.pdf'), PDF);
  await fs.symlink('../closed.pdf', path.join(root, 'open/link.pdf'));
  server = await startHttpServer(({ url }, response) => {
    if (url === '/cut') response.writeHead(200, { 'content-length': 1000 }).write('x', () => response.destroy());
    else if (url === '/large') response.end(Buffer.alloc(2 * MEGABYTE));
    else if (url === '/away') response.writeHead(302, { location: 'http://inside.test/' }).end();
    else if (url === '/a%20b.txt') response.writeHead(200, { 'content-type': 'text/plain' }).end(PNG);
    else response.writeHead(404).end();
  });
  await platform.start({ replicas: 0 });
  const resolver = async () => [{ address: '127.0.0.2', family: 4 }];
  await platform.addReplica({ env: { WARREN_FILE_ALLOW: path.join(root, 'open') }, resolver });
});
afterAll(() => Promise.all([platform.stop(), server.close(), fs.rm(root, { recursive: true })]));

async function deployInput(config = {}) {
  const id = await platform.deploy('multi-modal', config, { run: ({ input }) => respondWith(input) });
  const send = (body, headers = {}) =>
    platform.send(`/api/input/${id}`, { body, headers: { 'x-api-key': key, ...headers } });
  const post = (value, headers = {}) => send(JSON.stringify(value), { ...JSON_TYPE, ...headers });
  function upload(parts, headers = {}) {
    const form = new FormData();
    for (const [name, value, filename] of parts) {
      form.append(name, typeof value === 'string' ? value : new File([value], filename, { type: 'image/gif' }));
    }
    return send(form, headers);
  }
  return { id, send, post, upload };
}

it('takes text, base64, a URL and a path, and gives every field', async () => {
  const { post } = await deployInput();
  const audio = path.join(root, 'open/voice.wav');
  const items = [
    { type: 'text', content: 'and\0this' },
    { type: 'file', content: base64(PDF), filename: 'a.pdf', metadata: { page: 1 } },
  ];
  const { body } = await post({ text: 'What is', image: `${server.url}/a%20b.txt`, audio, items, userId: 7 });
  expect(body).toMatchObject({
    items: [
      { type: 'text', content: 'What is', path: null, metadata: { size: 7 } },
      { type: 'image', metadata: { filename: 'a b.txt', contentType: 'image/png', size: PNG.length, source: 'url' } },
      { type: 'audio', path: audio, metadata: { filename: 'voice.wav', sha256: hash('sha256', WAV), source: 'path' } },
      { type: 'text', content: 'and\0this' },
      { type: 'file', metadata: { filename: 'a.pdf', contentType: 'application/pdf', page: 1, source: 'base64' } },
    ],
    inputSummary: { text: 2, image: 1, audio: 1, file: 1, total: 5 },
    textContent: 'What is\nand\0this',
    fields: { userId: 7 },
  });
  expect(body.mediaItems).toEqual([1, 2, 4].map((at) => body.items[at]));
  const stored = await Promise.all(
    body.mediaItems.map(async ({ content }) => (await readBlob(platform, content)).bytes),
  );
  expect(stored).toEqual([PNG, WAV, PDF]);
});

it('takes uploads under any name, and skips an empty file input', async () => {
  const { upload } = await deployInput({ maxItems: 4 });
  const { body } = await upload([
    ['text', 'señal'],
    ['photo', PNG, 'señal-表.txt'],
    ['image', PDF, '../../x'],
    ['items', JSON.stringify([{ path: 'voice.wav' }])],
    ['file', Buffer.alloc(0), ''],
  ]);
  expect(body.items.map(({ type, metadata }) => [type, metadata.filename])).toEqual([
    ['text', undefined],
    ['image', 'señal-表.txt'],
    ['file', 'x'],
    ['audio', 'voice.wav'],
  ]);
});

const webm = (codec) => Buffer.from(`\x1a\x45\xdf\xa3\x87\x42\x82\x84webm\0\0${codec}`, 'latin1');

it.each([
  ['a JPEG, whose base64 looks like a path', base64(Buffer.from('ffd8ffe000104a46494600010100', 'hex')), 'image/jpeg'],
  ['an MP3', base64(Buffer.from('fffb906400000000000000000000000000', 'hex')), 'audio/mpeg'],
  ["a browser's recording", base64(webm('A_OPUS')), 'audio/webm'],
  ['a video', base64(webm('A_OPUS V_VP9')), 'video/webm'],
  ['a data URL that claims otherwise', `data:audio/wav;base64,${base64(PNG)}`, 'image/png'],
  ['base64 in lines', `${base64(PNG).replace(/.{20}/g, '$&\r\n')}\n`, 'image/png'],
  ['base64url', PNG.toString('base64url'), 'image/png'],
  ['a text that begins like a bitmap', 'data:,BMW%2C1916', 'text/plain'],
  ['UTF-16 text', base64(Buffer.from('\ufeffname,price\r\nbolt,3', 'utf16le')), 'application/octet-stream'],
])('finds the type of %s', async (_, file, contentType) => {
  const { body } = await (await deployInput()).post({ file });
  expect(body.items).toMatchObject([{ metadata: { contentType } }]);
});

it('takes a file of exactly the limit, as base64 and as an upload', async () => {
  const { post, upload } = await deployInput();
  const bytes = Buffer.alloc(10 * MEGABYTE, 0xf1);
  for (const { body } of [await post({ file: base64(bytes) }), await upload([['file', bytes, 'a']])]) {
    expect(body.items[0].metadata.sha256).toBe(hash('sha256', bytes));
  }
});

describe('a refusal names its cause, and leaves no blob', () => {
  const tooLarge = Buffer.alloc(MEGABYTE + 1);
  const part = (name) => `--b\r\ncontent-disposition: form-data; name="${name}"; filename="a"\r\n\r\n`;
  const multipart = { 'content-type': 'multipart/form-data; boundary=b' };
  const after = (file) => (input) =>
    input.post({ items: [{ data: base64(PDF) }], file: typeof file === 'function' ? file() : file });

  it.each([
    [401, 'Unauthorized', ({ post }) => post({ text: 'a' }, { 'x-api-key': 'wrong' })],
    [400, 'items: There is no input', ({ post }) => post({})],
    [400, 'body: Must be a JSON object', ({ post }) => post([])],
    [400, 'items[1].content: Must be text', ({ post }) => post({ items: ['a', { content: 1 }] })],
    [400, 'items[0]: Must have exactly one of', ({ post }) => post({ items: [{ type: 'image' }] })],
    [413, 'maxItems of 3', ({ post }) => post({ text: ['a', 'b'], items: ['c', 'd'] })],
    [413, 'maxItems of 3', ({ upload }) => upload(Array(4).fill(['file', PDF, 'a']))],
    [415, 'file: Its type is audio (audio/wav)', after(base64(WAV))],
    [413, "file: It is larger than the trigger's maxFileSize of 1 MB", after(base64(tooLarge))],
    [413, 'maxFileSize', after(() => `${server.url}/large`)],
    [
      413,
      'maxFileSize',
      ({ upload }) =>
        upload([
          ['a', PDF, 'a'],
          ['b', tooLarge, 'b'],
          ['c', tooLarge, 'c'],
        ]),
    ],
    [413, 'Upload larger files as multipart', after('A'.repeat(16 * MEGABYTE))],
    [400, 'not valid base64', after('data:image/png;base64,***')],
    [400, 'not base64 or a URL, and no file', after('what is this?')],
    [400, 'status 404', after(() => `${server.url}/missing`)],
    [400, 'cannot be read', after(() => `${server.url}/cut`)],
    [400, 'WARREN_EGRESS_ALLOW', after('http://inside.test/a.png')],
    [400, 'WARREN_EGRESS_ALLOW', after(() => `${server.url}/away`)],
    [400, 'not an http or https address', after(() => `file://${root}/closed.pdf`)],
    [400, 'WARREN_FILE_ALLOW', after(() => path.join(root, 'closed.pdf'))],
    [400, 'WARREN_FILE_ALLOW', after('link.pdf')],
    [400, 'WARREN_FILE_ALLOW', after('../closed.pdf')],
    [400, 'not a file', after('./')],
    [400, 'Boundary not found', ({ send }) => send('x', { 'content-type': 'multipart/form-data' })],
    [400, 'Unexpected end of form', ({ send }) => send(`${part('a')}one\r\n${part('b')}tw`, multipart)],
    [
      400,
      'Malformed part header',
      ({ send }) => send(`${part('a')}one\r\n--b\r\n : \r\n\r\n\r\n--b\r\n:\r\n\r\n`, multipart),
    ],
    [413, 'limit of 200 parts', ({ upload }) => upload(Array(201).fill(['other', 'a']))],
    [413, 'The fields are larger', ({ upload }) => upload(Array(2).fill(['other', 'a'.repeat(9 * MEGABYTE)]))],
  ])('%d %s (%#)', async (status, detail, act) => {
    const before = await countBlobs(platform);
    const { body } = await act(await deployInput({ acceptedTypes: 'Text, File', maxFileSize: 1, maxItems: 3 }));
    expect([body.status, body.detail ?? body.title]).toEqual([status, expect.stringContaining(detail)]);
    expect(await countBlobs(platform)).toBe(before);
  });

  it('when nothing listens at a URL, whose query it does not repeat', async () => {
    const { body } = await (await deployInput()).post({ image: `http://127.0.0.1:${await freePort()}/?token=abc` });
    expect(body.detail).toBe('image: It cannot be read (ECONNREFUSED).');
  });

  it('when the sender hangs up halfway', async () => {
    const { id } = await deployInput();
    const before = await countBlobs(platform);
    const headers = { ...multipart, 'x-api-key': key };
    const sending = request(`${platform.replicas[0].url}/api/input/${id}`, { method: 'POST', headers });
    sending.on('error', () => undefined).write(`${part('a')}one\r\n${part('b')}${'x'.repeat(MEGABYTE)}`);
    await eventually(async () => expect(await countBlobs(platform)).toBe(before + 2));
    sending.destroy();
    await eventually(async () => expect((await platform.health(id)).lastError.message).toMatch('hung up'));
    expect(await countBlobs(platform)).toBe(before);
  });
});

it("takes a stranger's repeat once, and keeps nothing of a call past the rate limit", async () => {
  const { upload } = await deployInput({ requireAuthentication: false, rateLimit: { perHour: 1 } });
  const before = await countBlobs(platform);
  const send = (bytes) => upload([['file', bytes, 'a']], { 'idempotency-key': 'k' });
  expect((await send(PNG)).body).toEqual((await send(PNG)).body);
  expect((await send(PDF)).status).toBe(429);
  expect(await countBlobs(platform)).toBe(before + 1);
});
