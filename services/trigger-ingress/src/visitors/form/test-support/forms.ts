import { stringifyJson } from '@warren/contracts';
import { startHttpServer } from '@warren/testing';

export const BROWSER = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };
export const CONTACT = [
  { name: 'name', label: 'Your name', required: true, minLength: 2 },
  { name: 'email', type: 'email' },
];

/** Each value is a text, a `File`, or a list of them. */
export function multipart(fields) {
  const body = new FormData();
  for (const [name, values] of Object.entries(fields)) for (const value of [values].flat()) body.append(name, value);
  return body;
}

/** A form without CAPTCHA, limit or wait, unless `config` says otherwise. */
export async function deployForm(platform, config = {}, options = {}) {
  const settings = { enableCaptcha: false, rateLimit: false, responseTimeoutSeconds: 0, ...config };
  const id = await platform.deploy('form', settings, options);
  const path = `/forms/${id}`;
  const send = (body, headers = {}, init = {}) => platform.send(path, { body, headers, ...init });
  return {
    id,
    path,
    url: platform.replicas[0].url + path,
    send,
    post: (fields, headers?, init?) => send(new URLSearchParams(fields), headers, init),
    postJson: (fields, headers = {}) => send(stringifyJson(fields), { 'content-type': 'application/json', ...headers }),
    runIds: async () => (await platform.deliveries(id, { outcome: 'accepted' })).map(({ runId }) => runId),
    reasons: async () => (await platform.deliveries(id)).map(({ reason }) => reason),
  };
}

export const RECAPTCHA_SECRET = 'a-recaptcha-secret';

/** Stands in for siteverify. A token is good once, and is the JSON of the rest of its verdict, such as the score. */
export async function startSiteverify() {
  const spent = new Set();
  function verdictOf({ secret, response }) {
    const refused = (code) => ({ success: false, 'error-codes': [code] });
    if (secret !== RECAPTCHA_SECRET) return refused('invalid-input-secret');
    if (!response.startsWith('{')) return refused('invalid-input-response');
    if (spent.has(response)) return refused('timeout-or-duplicate');
    spent.add(response);
    return { success: true, ...JSON.parse(response) };
  }
  const server = await startHttpServer(({ body }, response) =>
    response.end(JSON.stringify(verdictOf(Object.fromEntries(new URLSearchParams(body))))),
  );
  const settings = {
    enableCaptcha: true,
    recaptchaSiteKey: 'the-site-key',
    recaptchaSecretKey: RECAPTCHA_SECRET,
    recaptchaVerifyUrl: `${server.url}/siteverify`,
  };
  return { ...server, settings };
}
