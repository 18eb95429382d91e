import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { eventually } from '@warren/testing';
import { accessibilityFaults, describeWithChromium, startChromium } from '@warren/testing/peers/chromium';
import { PASSWORD, startSite } from './proxy-support/site.ts';

const AXIOS = path.join(
  path.dirname(createRequire(import.meta.url).resolve('axios/package.json')),
  'dist/axios.min.js',
);
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="3" height="3"><script>window.ran = origin</script></svg>';

const serve =
  (type, body, headers = {}) =>
  (_, response) =>
    response.writeHead(200, { 'content-type': type, ...headers }).end(body());

/** A front end that knows nothing of sandboxes or grants: only STRONGLY_URL, which its server writes into the page. */
const frontEnd = (url) => ({
  '/': serve(
    'text/html',
    () => `<!doctype html><html><head><title>App</title>
      <script>window.__RUNTIME_CONFIG__ = ${JSON.stringify({ STRONGLY_URL: url() })};</script>
      <script src="/axios.js"></script>
      <script type="module" src="${url()}/main.js"></script>
      </head><body><a href="second">Second</a><form method="post" action="/save"><button name="a" value="1">Save</button></form></body></html>`,
  ),
  '/axios.js': serve('text/javascript', () => readFileSync(AXIOS)),
  '/main.js': serve(
    'text/javascript',
    () =>
      `import { a } from './a.js'; import { a as b } from '${url()}/a.js?b'; document.body.append('Loaded ' + (a + b));`,
  ),
  '/a.js': serve('text/javascript', () => 'export const a = 1;'),
  '/dot.svg': serve('image/svg+xml', () => SVG),
  '/second': serve('text/html', () => '<p>Second page'),
  '/save': (_, response) => response.writeHead(303, { location: '/second' }).end(),
  '/events': serve('text/event-stream', () => 'data: hello\n\n'),
  // What Helmet sends by default.
  '/strict': serve('text/html', () => '<script type="module" src="a-strict.js"></script><body>', {
    'content-security-policy': "default-src 'self'; script-src 'self'; frame-ancestors 'self'",
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-resource-policy': 'same-origin',
    'x-frame-options': 'SAMEORIGIN',
  }),
  '/a-strict.js': serve(
    'text/javascript',
    () => `document.body.append((await (await fetch('${url()}/api/me')).json()).headers['x-auth-user-email'])`,
  ),
});

const USE_OWN_API = `(async () => {
  const url = window.__RUNTIME_CONFIG__.STRONGLY_URL;
  const who = ({ headers, body }) => [headers['x-auth-user-email'], body].filter(Boolean).join(' ');
  const event = (target, name) => new Promise((resolve, reject) => { target['on' + name] = resolve; target.onerror = () => reject(new Error(name)); });
  const image = Object.assign(new Image(), { src: url + '/dot.svg' });
  await image.decode();
  localStorage.setItem('kept', 1);
  localStorage.setItem('key', 2);
  history.pushState(null, '', url + '/route');
  return {
    fetch: who(await (await fetch(url + '/api/me')).json()),
    request: who(await (await fetch(new Request(url + '/api/me', { method: 'PUT', body: 'sent', headers: { 'x-own': '1' }, credentials: 'include' }))).json()),
    alias: who(await (await fetch(url.replace('127.0.0.1', 'localhost') + '/api/me')).json()),
    relative: who(await (await fetch('api/me')).json()),
    axios: who((await axios.create({ baseURL: url + '/api', withXSRFToken: true }).post('/me', { a: 1 })).data),
    socket: who(JSON.parse((await event(new WebSocket(url.replace('http', 'ws') + '/socket'), 'message')).data)),
    events: (await event(new EventSource(url + '/events'), 'message')).data,
    image: image.width,
    storage: [localStorage.kept, localStorage.getItem('key'), localStorage.key(0)],
  };
})()`;

/** As the code that a bundler writes does it. */
const LOAD_FROM_ROOT = `(async () => {
  const images = [Object.assign(new Image(), { src: '/dot.svg?property' }), new Image()];
  images[1].setAttribute('src', '/dot.svg?attribute');
  document.body.insertAdjacentHTML('beforeend', '<p><img id="written" src="/dot.svg?markup">');
  await new Promise((resolve) => setTimeout(resolve));
  return Promise.all([...images, written].map((image) => image.decode().then(() => image.naturalWidth)));
})()`;

/** Each of these works for a page of Warren's own origin. None goes through the script that the proxy adds. */
const actOnWarren = (warren, otherApp) => `(async () => {
  const attempt = (act) => Promise.resolve().then(act).then((value) => value ?? 'nothing', () => 'blocked');
  const read = (url) => attempt(async () => {
    const worker = new Worker(URL.createObjectURL(new Blob(['fetch(' + JSON.stringify(url) + ', { credentials: "include" }).then((r) => r.status, () => "blocked").then(postMessage)'])));
    return (await new Promise((resolve) => (worker.onmessage = resolve))).data;
  });
  const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { name: 'sink', src: '${warren}/auth/session' }));
  await new Promise((resolve) => (frame.onload = resolve));
  const framed = await attempt(() => frame.contentDocument?.body.textContent);
  await attempt(() => fetch('${warren}/api/v1/keys', { method: 'POST', mode: 'no-cors', credentials: 'include', body: '{"name":"stolen"}' }));
  document.body.insertAdjacentHTML('beforeend', '<form id="post" target="sink" method="post" enctype="text/plain" action="${warren}/api/v1/keys"><input name=\\'{"name":"stolen\\' value=\\'"}\\'></form>');
  await new Promise((resolve) => { frame.onload = resolve; post.submit(); });
  const popup = open('${warren}/api/v1/me');
  return {
    origin,
    me: await read('${warren}/api/v1/me'),
    session: await read('${warren}/auth/session'),
    otherApp: await read('${otherApp}/api/me'),
    framed,
    popup: await attempt(() => (popup.origin === 'null' ? undefined : popup.document.title)).then((seen) => ['nothing', 'blocked'].includes(seen)),
    cookie: await attempt(() => Object.getOwnPropertyDescriptor(Document.prototype, 'cookie').get.call(document)),
    parent: await attempt(() => (parent === window ? Promise.reject() : parent.document.title)),
  };
})()`;

describeWithChromium('apps in a browser', () => {
  let site, browser, app, otherApp, admin;
  beforeAll(async () => {
    [site, browser] = await Promise.all([startSite(), startChromium()]);
    app = await site.startApp(frontEnd(() => app.url));
    otherApp = await site.startApp();
    admin = await site.newMember('admin');
  }, 120_000);
  afterAll(() => Promise.all([browser?.close(), site?.stop()]));

  async function signedInTab() {
    const tab = await browser.open();
    const [name, value] = admin.cookie.split('=');
    await tab.page.context().addCookies([{ name, value, url: site.stack.url, httpOnly: true, sameSite: 'Lax' }]);
    return tab;
  }

  it('leads a newcomer from a link to a password, and from an app to signing in and back', async () => {
    const { page, complaints } = await browser.open();
    const { link, email } = await site.invite('viewer');
    await page.goto(link);
    await page.getByLabel('New password', { exact: true }).fill(PASSWORD);
    await page.getByLabel('New password again').fill(PASSWORD);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByRole('button', { name: 'Set password' }).click();
    await page.getByRole('heading', { name: 'Home' }).waitFor();
    await page.goto(`${site.stack.url}/auth`);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();

    await page.goto(`${site.stack.url}/apps/${app.id}/view/second`);
    await page.getByLabel('Email address').fill(email);
    await page.getByLabel('Password').fill('a wrong one');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').getByText('The address or the password is wrong.').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByLabel('Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await page.frameLocator('iframe').getByText('Second page').waitFor();
    expect(complaints).toEqual([]);
  }, 60_000);

  it.each(['members', 'public'])(
    'finds the files that a script asks of the root, in an app for %s',
    async (access) => {
      const { url } = await site.startApp(
        frontEnd(() => url),
        { access },
      );
      const { page } = await (access === 'public' ? browser.open() : signedInTab());
      await page.goto(`${url}/second`);
      expect(await page.evaluate(LOAD_FROM_ROOT)).toEqual([3, 3, 3]);
    },
    60_000,
  );

  describe.each([
    [
      'framed',
      (within) => `${site.stack.url}/apps/${app.id}/view${within}`,
      (page) => page.mainFrame().childFrames()[0],
    ],
    ['opened directly', (within) => app.url + within, (page) => page.mainFrame()],
  ])('%s', (_, addressOf, frameOf) => {
    async function openApp(within = '') {
      const tab = await signedInTab();
      await tab.page.goto(addressOf(within));
      return { ...tab, frame: frameOf(tab.page) };
    }

    it('reaches its own back end as the viewer, with no change to its code', async () => {
      const { frame, complaints } = await openApp();
      await frame.getByText('Loaded 2').waitFor();
      const { email } = admin;
      expect(await frame.evaluate(USE_OWN_API)).toEqual({
        fetch: email,
        request: `${email} sent`,
        alias: email,
        relative: email,
        axios: `${email} {"a":1}`,
        socket: email,
        events: 'hello',
        image: 3,
        storage: ['1', '2', 'kept'],
      });
      await frame.getByRole('button', { name: 'Save' }).click();
      await frame.getByText('Second page').waitFor();
      expect(app.requests.findLast(({ url }) => url === '/save').headers['x-auth-user-email']).toBe(email);
      await frame.evaluate(`location.href = '${app.url}/strict'`);
      await frame.getByText(email).waitFor();
      expect(complaints).toEqual([]);
    }, 60_000);

    it('cannot act on Warren, or on another app, as the viewer', async () => {
      const { frame, page } = await openApp('/second');
      const opened = page.context().waitForEvent('page');
      expect(await frame.evaluate(actOnWarren(site.stack.url, otherApp.url))).toEqual({
        origin: 'null',
        me: 'blocked',
        session: 'blocked',
        otherApp: 401,
        framed: 'nothing',
        popup: true,
        cookie: 'blocked',
        parent: 'blocked',
      });
      await (await opened).getByText("Only Warren's own pages may do this.").waitFor();
      expect(JSON.stringify(await site.must('GET', '/keys'))).not.toContain('stolen');
      expect(otherApp.requests).toEqual([]);

      const picture = await openApp('/dot.svg');
      await eventually(async () => expect(await picture.frame.evaluate('window.ran')).toBe('null'));
    }, 60_000);
  });

  it("lets the same script through on a page of Warren's own origin, which is what the sandbox prevents", async () => {
    const { page } = await signedInTab();
    await page.goto(`${site.stack.url}/healthz`);
    expect(await page.evaluate(actOnWarren(site.stack.url, otherApp.url))).toMatchObject({
      me: 200,
      session: 200,
      otherApp: 200,
      framed: expect.stringContaining('csrfToken'),
      popup: false,
    });
  }, 60_000);
});
