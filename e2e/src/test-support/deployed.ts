import { createHmac, randomUUID } from 'node:crypto';

/** Unset, the servers' images are those that the chart or the Compose file names. */
export const images = {
  warren: process.env.WARREN_TEST_IMAGE || 'localhost/warren:test',
  postgres: process.env.WARREN_TEST_POSTGRES_IMAGE,
  rabbitmq: process.env.WARREN_TEST_RABBITMQ_IMAGE,
};

/** Holds what a URL, JSON, SQL, a shell, Kubernetes or Warren itself might take for syntax. */
export const awkwardPassword = (name) => `-${name} p@ss:/?#%41&+"'\\\`$$ $(POD_NAME) \${POD_NAME} é`;

/** A webhook whose signing key is a stored secret, so that a run needs every service and the master key. */
export async function deployWebhook(warren) {
  const name = `HOOK_${randomUUID().slice(0, 8)}`.toUpperCase();
  const secret = randomUUID();
  const stored = await warren.api('PUT', `/secrets/${name}`, { value: secret });
  if (stored.status >= 300) throw new Error(`The secret was answered with ${stored.status}: ${stored.text}`);
  const { id } = await warren.deploy({
    name,
    trigger: { type: 'webhook', config: { secret: `{{ secrets.${name} }}`, rateLimit: false } },
    nodes: [{ id: 'double', type: 'set', config: { values: { n: '{{ trigger.body.n | times: 2 }}' } } }],
  });
  return { id, secret };
}

/** Sends a signed delivery, and resolves to the id of its run once that has succeeded. */
export async function expectWebhookToRun(warren, webhook?) {
  const { id, secret } = webhook ?? (await deployWebhook(warren));
  const body = '{"n": 21}';
  const signature = createHmac('sha256', secret).update(body).digest('hex');
  const headers = { 'content-type': 'application/json', 'x-webhook-signature': `sha256=${signature}` };
  const response = await fetch(`${warren.url}/api/webhook/${id}`, { method: 'POST', headers, body });
  const answer = { status: response.status, ...(await response.json()) };
  expect(answer).toEqual({ status: 202, runId: expect.any(String) });
  const run = await warren.waitForRun(answer.runId, { timeoutMs: 60_000 });
  expect(run).toMatchObject({ status: 'succeeded', nodes: { double: { output: { n: 42 } } } });
  return run.id;
}
