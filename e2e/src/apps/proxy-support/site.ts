import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { startStack } from '@warren/testing';
import { WebSocketServer } from 'ws';

export const PASSWORD = 'correct horse battery';

/** Unlike fetch, this sends any path and header as it is given, and follows no redirect. */
export async function send(url, { body = undefined, ...options } = {}) {
  const [response] = await once(request(url, options).end(body), 'response');
  const answer = await text(response);
  const json = /json/.test(response.headers['content-type']) && answer ? JSON.parse(answer) : undefined;
  return { status: response.statusCode, headers: response.headers, text: answer, json };
}

export const postForm = (url, fields, headers = {}) =>
  send(url, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
    body: new URLSearchParams(fields).toString(),
  });

export const cookieIn = ({ headers }) => headers['set-cookie'][0].split(';')[0];

/** A stack, with apps and users of a test's own. */
export async function startSite() {
  const stack = await startStack({ arrangement: 'one-process' });
  const closers = [];

  async function must(...call) {
    const { status, body, text: answer } = await stack.api(...call);
    if (status >= 300) throw new Error(`${call[0]} ${call[1]} was answered with ${status}: ${answer}`);
    return body;
  }

  /** A local run. A path that is not among `routes` answers with the request, and a WebSocket first with its headers. */
  async function startApp(routes = {}, { access = 'members', key = stack.adminKey } = {}) {
    const requests = [];
    const server = createServer((incoming, response) => {
      const { method, url, headers } = incoming;
      requests.push({ method, url, headers });
      const route = routes[url.split('?')[0]];
      if (route) route(incoming, response);
      else
        void text(incoming).then((body) =>
          response.setHeader('content-type', 'application/json').end(JSON.stringify({ method, url, headers, body })),
        );
    });
    const sockets = new WebSocketServer({ server, path: '/socket' }).on('connection', (socket, { headers }) => {
      socket.send(JSON.stringify({ headers }));
      socket.on('message', (data, binary) => socket.send(data, { binary }));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const target = `http://127.0.0.1:${server.address().port}`;
    const source = { name: `test-${closers.length}`, manifest: {}, access, target };
    const { app, runId, platform, leaseSeconds } = await must('POST', '/apps/local-runs', source, { key });
    const run = `/apps/${app.id}/local-runs/${runId}`;
    const renewals = setInterval(
      () => void stack.api('PUT', run, {}, { key }).catch(() => undefined),
      leaseSeconds * 300,
    );
    function close() {
      clearInterval(renewals);
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    }
    closers.push(close);
    const url = platform.STRONGLY_URL;
    return { id: app.id, url, prefix: new URL(url).pathname, target, run, platform, requests, sockets, close };
  }

  async function invite(role, name = null) {
    const user = await must('POST', '/users', { email: `${crypto.randomUUID()}@example.com`, role, name });
    return { ...user, link: (await must('POST', `/users/${user.id}/password-link`)).url };
  }

  async function newMember(role, name?) {
    const user = await invite(role, name);
    return { ...user, cookie: cookieIn(await postForm(user.link, { password: PASSWORD, again: PASSWORD })) };
  }

  async function stop() {
    for (const close of closers) close();
    await stack.stop();
  }

  return { stack, must, startApp, invite, newMember, stop };
}
