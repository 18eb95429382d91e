import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { authenticateKey, hashApiKey, Refusal, scopes } from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { busCodec, startServices } from '@warren/runtime';
import { apiService } from '../index.ts';

export const KEY = 'a clé';
export const ID = '0198c0de-0000-7000-8000-000000000001';
export const AT = '2030-01-01T00:00:00.000Z';
export const actor = { organisationId: ID, userId: ID, keyId: ID, email: 'a@example.com', role: 'owner', scopes };

/** The api, with a bus on which a test stands in for the other services. Only `KEY` is valid. */
export async function startApi({ env = {}, beside = [], broker = new InProcessBroker() } = {}) {
  const bus = broker.connect({ codec: busCodec });
  await bus.handle(authenticateKey, ({ keyHash }) => {
    if (keyHash !== hashApiKey(KEY)) throw new Refusal('Unauthenticated', 'The API key is not valid.');
    return { actor, expiresAt: null };
  });
  const logs = [];
  const running = await startServices([...beside, apiService], {
    env: { PORT: '0', ...env },
    broker,
    logs: { write: (line) => logs.push(line) },
  });
  return {
    ...running,
    bus,
    logs,
    /** Answers the contract with `reply`, and gives the list of the calls that it gets. */
    async standIn(contract, reply) {
      const calls = [];
      await bus.handle(contract, (message, context) => {
        calls.push({ ...message, ...context });
        return typeof reply === 'function' ? reply(message) : reply;
      });
      return calls;
    },
    call: (method, path, { headers = {}, body = undefined } = {}) =>
      send(running.url, { method, path: `/api/v1${path}`, headers: { 'x-api-key': KEY, ...headers }, body }),
  };
}

/** Unlike fetch, this sends any path and header as it is given. */
export async function send(url, { body = undefined, ...options }) {
  // With a text body, Node would write the headers in the body's encoding.
  const [response] = await once(request(url, options).end(body && Buffer.from(body)), 'response');
  const bytes = await buffer(response);
  const text = bytes.toString();
  const json = /json/.test(response.headers['content-type']) && text ? JSON.parse(text) : undefined;
  return { status: response.statusCode, headers: response.headers, bytes, text, json };
}
