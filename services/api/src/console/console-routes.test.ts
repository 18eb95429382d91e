import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { send, startApi } from '../test-support/api.ts';

const cookie = `warren_session=${'a'.repeat(43)}`;
let api;
const get = (path, headers = {}, method = 'GET') => send(api.url, { method, path, headers });
const scriptPath = async () => /src="\/w(\/console\/assets\/[^"]+\.js)"/.exec((await get('/', { cookie })).text)[1];

beforeAll(async () => {
  api = await startApi({ env: { WARREN_PUBLIC_URL: 'http://warren.example/w' } });
});
afterAll(() => api.stop());

it('sends a visitor without a session to sign in, and then back', async () => {
  const { status, headers } = await get('/console/runs?status=failed');
  expect([status, headers.location]).toEqual([303, '/w/auth/sign-in?return=%2Fw%2Fconsole%2Fruns%3Fstatus%3Dfailed']);
});

it.each(['/', '/?from=mail', '/console', '/console/runs/17'])(
  'serves the page at %s, under the public path',
  async (path) => {
    const { status, text, headers } = await get(path, { cookie });
    expect([status, headers['cache-control']]).toEqual([200, 'no-store']);
    expect(text).toContain('<meta name="warren-base" content="/w"');
    const addresses = Array.from(text.matchAll(/(?:src|href)="([^"]*)"/g), ([, address]) => address);
    expect(new Set(addresses.map((address) => address.replace(/[^/]+$/, '')))).toEqual(new Set(['/w/console/assets/']));
  },
);

it('allows scripts and styles only by a nonce, which is new each time', async () => {
  const pages = await Promise.all([get('/', { cookie }), get('/', { cookie })]);
  const nonces = pages.map(({ text }) => /<script nonce="([^"]+)"/.exec(text)[1]);
  expect(nonces[0]).not.toBe(nonces[1]);
  expect(pages[0].headers['content-security-policy'].split('; ')).toEqual(
    expect.arrayContaining([
      "default-src 'none'",
      `script-src 'nonce-${nonces[0]}' 'strict-dynamic'`,
      `style-src 'nonce-${nonces[0]}'`,
      "frame-ancestors 'none'",
    ]),
  );
});

it.each([
  ['gzip, deflate, br', 'br', brotliDecompressSync],
  ['GZIP, br; q=0', 'gzip', gunzipSync],
  ['zstd', undefined, (bytes) => bytes],
])('serves an asset for good, to a client that accepts %s', async (accepted, encoding, decode) => {
  const path = await scriptPath();
  const { headers, bytes } = await get(path, { 'accept-encoding': accepted });
  expect(headers['content-encoding']).toBe(encoding);
  expect(headers).toMatchObject({ vary: 'accept-encoding', 'cache-control': 'public, max-age=31536000, immutable' });
  expect(decode(bytes).equals((await get(path)).bytes)).toBe(true);
});

it.each([
  'gone.js',
  '../index.html',
  '../../../cli/dist/main.js',
  '..%2F..%2F..%2Fcli%2Fdist%2Fmain.js',
  `${'a'.repeat(300)}.js`,
  '',
])('has no asset %s, and lets nobody cache that', async (name) => {
  const { status, headers } = await get(`/console/assets/${name}`);
  expect([status, headers['cache-control']]).toEqual([404, 'no-store']);
});
