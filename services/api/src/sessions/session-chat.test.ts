import { authenticateSession, hashApiKey, locateGateway, Refusal, SESSION_TOKEN_HEADER } from '@warren/contracts';
import { startHttpServer } from '@warren/testing';
import { actor, AT, send, startApi } from '../test-support/api.ts';
import { CSRF_HEADER, csrfTokenOf } from './csrf.ts';

let api, gateway;
beforeAll(async () => {
  gateway = await startHttpServer((_request, response) => void response.end('data: [DONE]\n\n'));
  api = await startApi();
  await api.standIn(locateGateway, { url: gateway.url });
  await api.standIn(authenticateSession, ({ tokenHash }) => {
    if (tokenHash !== hashApiKey('live')) throw new Refusal('Unauthenticated', 'The session has ended.');
    return { actor, name: null, organisationName: 'default', expiresAt: AT };
  });
});
afterAll(() => Promise.all([api?.stop(), gateway?.close()]));

const chat = (token) =>
  send(api.url, {
    method: 'POST',
    path: '/api/v1/me/chat',
    body: '{"model":"fast"}',
    headers: {
      cookie: `warren_session_${new URL(api.url).port}=${token}`,
      [CSRF_HEADER]: csrfTokenOf(token),
      [SESSION_TOKEN_HEADER]: "the client's own",
    },
  });

it("hands a gateway in another process the cookie's session, unless that has ended", async () => {
  expect(await chat('ended')).toMatchObject({ status: 401, json: { code: 'Unauthenticated' } });
  expect(await chat('live')).toMatchObject({ status: 200, text: 'data: [DONE]\n\n' });
  expect(gateway.requests).toMatchObject([
    { url: '/api/v1/ai/chat/completions', body: '{"model":"fast"}', headers: { [SESSION_TOKEN_HEADER]: 'live' } },
  ]);
});
