import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Blobs } from '@warren/blobs';
import { actor, ID, KEY, send, startApi } from '../test-support/api.ts';

const PAGE = Buffer.from('<script>alert(1)</script>');
let api, dataDir;
beforeAll(async () => {
  dataDir = await mkdtemp(path.join(tmpdir(), 'warren-api-'));
  api = await startApi({ env: { WARREN_DATA_DIR: dataDir } });
});
afterAll(async () => {
  await api.stop();
  await rm(dataDir, { recursive: true });
});

const put = async (options = {}, organisationId = ID) =>
  (await api.appOf('api').get(Blobs).put(organisationId, PAGE, options)).url;
const download = (url, { key = KEY, method = 'GET' } = {}) => send(url, { method, headers: { 'x-api-key': key } });

it('serves a blob at its URL, as a download that cannot run as a page', async () => {
  const url = await put({ filename: 'señal-表.html', contentType: 'text/html' });
  const { status, headers, bytes } = await download(url);
  expect([status, bytes]).toEqual([200, PAGE]);
  expect(headers).toMatchObject({
    'content-type': 'text/html',
    'content-disposition': `attachment; filename="se_al-_.html"; filename*=UTF-8''se%C3%B1al-%E8%A1%A8.html`,
    'content-security-policy': "sandbox; default-src 'none'",
    'x-content-type-options': 'nosniff',
  });
  const head = await download(url, { method: 'HEAD' });
  expect([head.status, head.headers['content-length']]).toEqual([200, String(PAGE.length)]);
});

it('offers no name that is a path, or that ends the header', async () => {
  const { headers } = await download(await put({ filename: '../..\\x";\r\n\'.txt' }));
  expect(headers['content-disposition']).toBe(
    `attachment; filename="__.._x___.txt"; filename*=UTF-8''__.._x%22%3B%27.txt`,
  );
});

it('serves nobody else', async () => {
  const url = await put();
  expect((await fetch(url)).status).toBe(401);
  expect((await download(url, { key: 'wrong' })).status).toBe(401);
  const others = await download(await put({}, randomUUID()));
  const unknown = await download(`${api.url}/api/v1/blobs/nothing`);
  expect([others.status, others.json]).toEqual([404, unknown.json]);
});

it('needs the scope runs:read', async () => {
  const { scopes } = actor;
  actor.scopes = scopes.filter((scope) => scope !== 'runs:read');
  const { status, json } = await download(await put()).finally(() => (actor.scopes = scopes));
  expect([status, json.detail]).toEqual([403, 'This key lacks the scope runs:read.']);
});
