import { once } from 'node:events';
import { request } from 'node:http';
import { eventually } from '@warren/testing';
import OpenAI from 'openai';
import { WebSocket } from 'ws';
import { Terminal } from '../cli/test-support/terminal.ts';
import { expectGatewayToAnswer } from '../test-support/inference.ts';
import { cookieIn, PASSWORD, postForm, send, startSite } from './proxy-support/site.ts';

const NAVIGATION = { 'sec-fetch-mode': 'navigate', 'sec-fetch-dest': 'document', 'sec-fetch-site': 'none' };
const DISPOSITION = 'attachment; filename="日本é.txt"';

let site, stack, app, maker, makersKey, viewer;
let streamClosed;
const routes = {
  '/answer': ({ url }, response) =>
    response.writeHead(302, JSON.parse(new URLSearchParams(url.split('?')[1]).get('headers'))).end(),
  '/mirror': (incoming, response) => incoming.pipe(response),
  '/events': (_, response) => {
    streamClosed = once(response, 'close');
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  },
  '/download': ({ url, socket }) =>
    socket.end(
      `HTTP/1.1 200 OK\r\n${url.endsWith('?sized') ? 'content-length: 2\r\n' : ''}` +
        `content-disposition: ${DISPOSITION}\r\nconnection: close\r\n\r\nok`,
    ),
  '/crash': ({ socket }) => socket.destroy(),
  '/nonsense': ({ socket }) => socket.end('HTTP/1.1 099 Odd\r\ncontent-length: 0\r\n\r\n'),
};
beforeAll(async () => {
  site = await startSite();
  ({ stack } = site);
  [maker, viewer] = [await site.newMember('user', 'Zoë 100% 山田'), await site.newMember('viewer')];
  makersKey = (await site.must('POST', '/keys', { name: 'maker', userId: maker.id })).key;
  app = await site.startApp(routes, { key: makersKey });
}, 120_000);
afterAll(() => site?.stop());

const visit = (path, headers = {}, options = {}) =>
  send(app.url + path, { headers: { cookie: viewer.cookie, ...headers }, ...options });
const authOf = ({ headers }) => Object.fromEntries(Object.entries(headers).filter(([name]) => /^x.auth/.test(name)));
const answerWith = (headers) => visit(`/answer?headers=${encodeURIComponent(JSON.stringify(headers))}`);
const grantedUrl = async ({ url }, { cookie }) =>
  stack.url + (await send(`${url}/`, { headers: { cookie, ...NAVIGATION } })).headers.location;

async function connect(headers) {
  const socket = new WebSocket(`${app.url}/socket`, ['chat'], { headers });
  return { socket, seen: JSON.parse((await once(socket, 'message'))[0]) };
}

describe('signing in', () => {
  const signIn = (fields, headers?) =>
    postForm(`${stack.url}/auth/sign-in?return=%2F%2Fother.example`, fields, headers);

  it('takes a session on the management API, from its own pages and with its token', async () => {
    const signedIn = await signIn({ email: maker.email, password: PASSWORD });
    expect(signedIn).toMatchObject({
      status: 303,
      headers: { location: '/', 'set-cookie': [expect.stringContaining('HttpOnly')] },
    });
    const cookie = cookieIn(signedIn);
    const { csrfToken, id } = (await send(`${stack.url}/auth/session`, { headers: { cookie } })).json;
    const put = async (headers) =>
      (await stack.api('PUT', '/variables/A', { value: '' }, { key: null, headers: { cookie, ...headers } })).status;
    const token = { 'x-warren-csrf': csrfToken };
    for (const headers of [
      {},
      { 'x-warren-csrf': 'wrong' },
      { ...token, origin: 'null' },
      { ...token, origin: app.target },
      { ...token, 'sec-fetch-site': 'same-site' },
    ]) {
      expect([headers, await put(headers)]).toEqual([headers, 403]);
    }
    expect(await put({ ...token, origin: stack.url })).toBe(200);
    expect((await send(`${stack.url}/api/v1/me`, { headers: { cookie } })).json).toMatchObject({
      email: maker.email,
      keyId: id,
    });
    expect((await send(`${stack.url}/mcp`, { method: 'POST', headers: { cookie, ...token } })).status).toBe(401);

    expect((await postForm(`${stack.url}/auth/sign-out`, {}, { cookie })).status).toBe(403);
    expect((await postForm(`${stack.url}/auth/sign-out`, { csrfToken }, { cookie })).status).toBe(303);
    expect(await put(token)).toBe(401);
  });

  it("refuses another site's form, shows what was typed as text, and slows guesses down", async () => {
    expect((await signIn({ email: maker.email, password: PASSWORD }, { origin: app.target })).status).toBe(403);
    const guesses = await Promise.all(
      Array.from({ length: 6 }, () => signIn({ email: '"><b>@x', password: 'my-guess' })),
    );
    expect(guesses.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429]);
    expect(guesses[0].text).toContain('value="&quot;&gt;&lt;b&gt;@x"');
    expect(guesses[0].text + stack.logs()).not.toContain('my-guess');
    expect((await signIn({ email: 'x'.repeat(20_000), password: '' })).status).toBe(413);
  });

  it('manages passwords and sessions from the CLI', async () => {
    const terminal = new Terminal({ WARREN_URL: stack.url, WARREN_API_KEY: stack.adminKey });
    try {
      await terminal.json(['password', 'set'], { stdin: `${PASSWORD}\n` });
      await terminal.json(['password', 'set'], {
        stdin: Buffer.from(`\ufeff${PASSWORD}\r\nänother password\r\n`, 'utf16le'),
      });
      const cookie = cookieIn(await signIn({ email: 'admin@localhost', password: 'änother password' }));
      const [newest] = (await terminal.json(['sessions', 'list'])).items;
      await terminal.json(['sessions', 'revoke', newest.id]);
      expect((await send(`${stack.url}/auth/session`, { headers: { cookie } })).status).toBe(401);
      const { url } = await terminal.json(['password', 'link', 'Admin@localhost']);
      expect((await send(url)).status).toBe(200);
      await terminal.json(['password', 'remove', 'admin@localhost']);
      expect((await send(url)).status).toBe(404);
    } finally {
      await terminal.close();
    }
  }, 60_000);

  it("keeps a workflow's reply from setting the cookie", async () => {
    const { url } = await stack.deploy({
      name: 'cookie',
      trigger: { type: 'rest-api', config: { endpointPath: '/api/cookie', requireAuthentication: false } },
      nodes: [
        { id: 'reply', type: 'webhook-response', config: { headers: { 'Set-Cookie': maker.cookie }, body: 'ok' } },
      ],
    });
    const { text, headers } = await send(url, { method: 'POST' });
    expect([text, headers['set-cookie']]).toEqual(['ok', undefined]);
  });
});

describe('the proxy', () => {
  it('tells the app who is asking, in each of the three roles', async () => {
    const seen = authOf((await visit('/', { cookie: maker.cookie })).json);
    expect(seen).toEqual({
      'x-auth-user-id': maker.id,
      'x-auth-user-email': maker.email,
      'x-auth-user-name': 'Zo%C3%AB 100%25 %E5%B1%B1%E7%94%B0',
      'x-auth-app-role': 'developer',
      'x-auth-platform-role': 'user',
      'x-auth-authenticated': 'true',
    });
    expect(authOf((await visit('')).json)).toMatchObject({
      'x-auth-app-role': 'app',
      'x-auth-user-name': viewer.email,
    });
    expect(authOf((await visit('?a', { 'x-api-key': stack.adminKey })).json)).toMatchObject({
      'x-auth-app-role': 'admin',
      'x-auth-platform-role': 'admin',
    });
  });

  it("strips what the caller claims, and Warren's credentials, but not the app's own", async () => {
    const claims = [
      'X-Auth-App-Role',
      'X_Auth_App_Role',
      'x.auth.user.id',
      'X-Auth-Other',
      'X_Forwarded_For',
      'X-Warren-CSRF',
      'Forwarded',
    ];
    const { json } = await visit('/a%2Fb//c?d=%00', {
      ...Object.fromEntries(claims.map((name) => [name, 'forged'])),
      connection: 'x-auth-user-id',
      cookie: `own=1; ${viewer.cookie}; __Host-warren_session=forged`,
      authorization: 'Bearer apps-own',
    });
    expect(json).toMatchObject({
      url: '/a%2Fb//c?d=%00',
      headers: { cookie: 'own=1', authorization: 'Bearer apps-own', 'x-auth-user-id': viewer.id },
    });
    expect(JSON.stringify(json)).not.toContain('forged');
    for (const headers of [
      { authorization: `bearer ${stack.adminKey}`, 'x-api-key': makersKey },
      { authorization: `Bearer wrn_${'0'.repeat(64)}` },
    ]) {
      const seen = (await visit('/', headers)).json.headers;
      expect([seen.authorization, seen['x-api-key'], seen.cookie]).toEqual([undefined, undefined, undefined]);
    }
  });

  it('lets only members in, unless the app is public', async () => {
    const other = await site.startApp();
    const { key } = await site.must('POST', '/organisations', { name: 'other', ownerEmail: 'o@example.com' });
    const narrow = await site.must('POST', '/keys', { name: 'narrow', scopes: ['runs:read'] });
    const callers = [{}, { cookie: viewer.cookie, origin: 'null' }, { 'x-api-key': key }, { 'x-api-key': narrow.key }];
    const answers = () => Promise.all(callers.map((headers) => send(other.url, { headers })));
    expect((await answers()).map(({ status }) => status)).toEqual([401, 401, 404, 403]);
    expect(other.requests).toEqual([]);
    expect((await send(`${stack.url}/api/proxy/nothing/`)).status).toBe(404);

    await site.must('PATCH', `/apps/${other.id}`, { access: 'public' });
    const stranger = { 'x-auth-authenticated': 'false', 'x-auth-user-id': '', 'x-auth-app-role': 'app' };
    await eventually(async () =>
      expect((await answers()).map(({ json }) => json.headers)).toMatchObject(callers.map(() => stranger)),
    );
  });

  it('gives a page a grant that is good for that app alone, is not logged, and does not travel with a copied link', async () => {
    const [url, other] = [await grantedUrl(app, viewer), await site.startApp()];
    const grant = /~([\w-]+)/.exec(url)[1];
    const answer = await send(`${url}who`, { headers: { origin: 'null' } });
    expect(answer).toMatchObject({
      headers: { 'access-control-allow-origin': 'null' },
      json: { url: '/who', headers: { 'x-auth-user-id': viewer.id, origin: stack.url } },
    });
    expect((await send(url.replace(app.id, other.id))).status).toBe(401);
    expect((await stack.api('GET', '/me', undefined, { key: grant })).status).toBe(401);
    expect(
      (
        await stack.api('GET', '/me', undefined, {
          key: null,
          headers: { cookie: viewer.cookie.replace(/=.*/, `=${grant}`) },
        })
      ).status,
    ).toBe(401);
    expect((await send(url, { headers: NAVIGATION })).headers.location).toBe(`${app.prefix}/`);
    expect(stack.url + (await send(url, { headers: { ...NAVIGATION, cookie: maker.cookie } })).headers.location).toBe(
      await grantedUrl(app, maker),
    );
    const overPlainHttp = await send(url, { headers: { 'upgrade-insecure-requests': '1' } });
    expect(overPlainHttp.headers.refresh).toBe(`0; url=${app.prefix}/`);
    await eventually(() => expect(stack.logs()).toContain(`${app.prefix}/~/who`));
    expect(stack.logs()).not.toContain(grant);
  });

  it("keeps an app's cookies and other state to the app", async () => {
    const wide = [
      'clear-site-data',
      'service-worker-allowed',
      'strict-transport-security',
      'alt-svc',
      'x-accel-redirect',
    ];
    const { headers } = await answerWith({
      ...Object.fromEntries(wide.map((name) => [name, '/'])),
      'cache-control': 'public, max-age=60',
      'content-security-policy': 'sandbox allow-same-origin',
      'set-cookie': [
        'a=1; Path=/; Domain=127.0.0.1; HttpOnly; path =/',
        maker.cookie,
        `=${maker.cookie}`,
        '__host-Warren_Session=x',
        'nameless',
      ],
    });
    expect(wide.filter((name) => name in headers)).toEqual([]);
    expect(headers).toMatchObject({
      'set-cookie': [`a=1; HttpOnly; Path=${app.prefix}`],
      'cache-control': 'private, max-age=60',
    });
    expect(headers['content-security-policy']).toMatch(/^sandbox allow-same-origin, sandbox (?!.*allow-same-origin)/);
    expect((await visit('/worker.js', { 'service-worker': 'script' })).status).toBe(403);
    expect(
      (await send(stack.url, { path: `/apps/${app.id}/view/%2e%2e/../v1/me`, headers: { cookie: viewer.cookie } }))
        .status,
    ).toBe(404);
  });

  it("keeps an app's redirects within its prefix", async () => {
    for (const location of [
      '/next?a=1',
      'next?a=1',
      '../../../next?a=1',
      `${app.target}/next?a=1`,
      `${stack.url}/next?a=1`,
      `${app.url}/next?a=1`,
      `${app.prefix}/%2e%2e/../../next?a=1`,
    ]) {
      expect([location, (await answerWith({ location })).headers.location]).toEqual([
        location,
        `${app.prefix}/next?a=1`,
      ]);
    }
    expect((await answerWith({ location: 'https://other.example/x' })).headers.location).toBe(
      'https://other.example/x',
    );
  });

  it('streams both ways, and tells the app when the caller leaves', async () => {
    const upload = request(`${app.url}/mirror`, { method: 'POST', headers: { cookie: viewer.cookie } });
    upload.write('first');
    const [mirrored] = await once(upload, 'response');
    expect(String(await once(mirrored, 'data'))).toBe('first');
    upload.end();
    await once(mirrored, 'end');

    const [events] = await once(request(`${app.url}/events`, { headers: { cookie: viewer.cookie } }).end(), 'response');
    events.destroy();
    await streamClosed;
    const offer = { connection: 'Upgrade', upgrade: 'h2c' };
    expect((await visit('/', offer, { method: 'POST', body: 'kept' })).json.body).toBe('kept');
  });

  it.each(['/download', '/download?sized'])("keeps the bytes of a file's name in %s", async (path) => {
    const { headers } = await visit(path);
    expect(Buffer.from(headers['content-disposition'], 'latin1').toString()).toBe(DISPOSITION);
  });

  it('carries a WebSocket, and refuses one as it does any request', async () => {
    const { socket, seen } = await connect({ cookie: viewer.cookie, 'x-auth-user-id': 'forged' });
    expect([socket.protocol, seen.headers['x-auth-user-id'], seen.headers.cookie]).toEqual([
      'chat',
      viewer.id,
      undefined,
    ]);
    const bytes = Buffer.alloc(3_000_000, 7);
    socket.send(bytes);
    expect(bytes.equals((await once(socket, 'message'))[0])).toBe(true);
    const closed = once([...app.sockets.clients][0], 'close');
    socket.close(4001);
    expect((await closed)[0]).toBe(4001);

    await expect(connect({ cookie: viewer.cookie, origin: app.target })).rejects.toThrow('401');
    await expect(
      once(new WebSocket(`${app.url}/other`, { headers: { cookie: viewer.cookie } }), 'open'),
    ).rejects.toThrow('400');
    await expect(once(new WebSocket(`${stack.url}/api/v1/me`), 'open')).rejects.toThrow('401');
  });

  it('closes what is open when its viewer changes role or is signed out', async () => {
    const member = await site.newMember('admin');
    const url = await grantedUrl(app, member);
    const bystander = await connect({ cookie: viewer.cookie });
    for (const change of [
      ['PATCH', `/users/${member.id}`, { role: 'user' }],
      ['DELETE', `/users/${member.id}/password`],
    ]) {
      const { socket } = await connect({ cookie: member.cookie });
      expect((await send(url)).status).toBe(200);
      await Promise.all([once(socket, 'close'), site.must(...change)]);
    }
    expect((await send(url)).status).toBe(401);
    bystander.socket.send('still here');
    expect(String((await once(bystander.socket, 'message'))[0])).toBe('still here');
    bystander.socket.close();
    await eventually(() => expect(app.sockets.clients.size).toBe(0));
  });

  it('says when an app fails, is away, or is not running', async () => {
    for (const path of ['/crash', '/nonsense'])
      expect(await visit(path)).toMatchObject({ status: 502, json: { detail: 'The app did not answer.' } });
    const other = await site.startApp({}, { access: 'public' });
    other.close();
    expect((await send(other.url)).status).toBe(502);
    await site.must('DELETE', other.run);
    await eventually(async () =>
      expect(await send(other.url)).toMatchObject({
        status: 503,
        json: { detail: expect.stringContaining('not running') },
      }),
    );
  });

  it("serves the AI gateway to the app's own key, and to no other", async () => {
    await expectGatewayToAnswer(stack, stack.url);
    const gatewayOf = ({ platform }) => JSON.parse(platform.STRONGLY_SERVICES).services.ai_gateway;
    const { base_url: baseURL, api_key: apiKey } = gatewayOf(app);
    expect(baseURL).toBe(`${stack.url}/apps/${app.id}/ai-gateway`);
    const ask = (options) =>
      new OpenAI({ baseURL, apiKey, ...options }).chat.completions.create({
        model: 'echo',
        messages: [{ role: 'user', content: 'hi' }],
      });
    for (const options of [{}, { baseURL: `${baseURL}/v1` }])
      expect((await ask(options)).choices[0].message.content).toBe('You said hi');
    for (const other of [stack.adminKey, gatewayOf(await site.startApp()).api_key]) {
      await expect(ask({ apiKey: other })).rejects.toMatchObject({ status: 401, code: 'invalid_api_key' });
    }
  });
});
