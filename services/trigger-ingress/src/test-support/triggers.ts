import { createHmac, randomUUID } from 'node:crypto';
import { stringifyJson } from '@warren/contracts';
import { respondWith } from './platform.ts';

export const JSON_TYPE = { 'content-type': 'application/json' };
export const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' };

export const hmac = (content, { secret = 'test-key', hash = 'sha256' } = {}) =>
  createHmac(hash, secret).update(content).digest('hex');

/** A generic webhook without limits, unless `config` says otherwise. `deliver` signs as a generic sender. */
export async function deployWebhook(platform, config = {}, options = {}) {
  const id = await platform.deploy('webhook', { secret: '{{ secrets.HOOK }}', rateLimit: false, ...config }, options);
  const path = `/api/webhook/${id}`;
  const send = (body, headers = {}, { query = '', ...init } = {}) =>
    platform.send(path + query, { body, headers, ...init });
  const deliver = (body = '{}', headers = {}, init = {}) =>
    send(body, { ...JSON_TYPE, 'x-webhook-signature': `sha256=${hmac(body ?? '')}`, ...headers }, init);
  return { id, path, send, deliver, reasons: async () => (await platform.deliveries(id)).map(({ reason }) => reason) };
}

/** An open endpoint whose run replies with the trigger's output, unless the arguments say otherwise. */
export async function deployEndpoint(platform, config = {}, options = {}) {
  const settings = { endpointPath: `/api/${randomUUID()}`, requireAuthentication: false, ...config };
  const id = await platform.deploy('rest-api', settings, { run: ({ input }) => respondWith(input), ...options });
  const path = settings.endpointPath;
  const call = (body = {}, headers = {}, init = {}) =>
    platform.send(path, { body: stringifyJson(body), headers: { ...JSON_TYPE, ...headers }, ...init });
  return { id, path, call, reasons: async () => (await platform.deliveries(id)).map(({ reason }) => reason) };
}
