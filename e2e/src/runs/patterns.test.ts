import { readFileSync } from 'node:fs';
import { sign } from '@octokit/webhooks-methods';
import { eventually, startHttpServer, startStack } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import { describeWithFerretDb, startFerretDb } from '@warren/testing/peers/ferretdb';
import { startSmtpServer } from '@warren/testing/peers/smtp';
import { allRuns, inParallel } from './test-support/stacks.ts';

const sourceOf = (name) => readFileSync(new URL(`../../../examples/patterns/${name}.yaml`, import.meta.url), 'utf8');
const post = (url, body, headers = {}) =>
  fetch(url, { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, body });
const ANSWERS = {
  '/records': {
    records: [
      { id: 1, name: 'Ada' },
      { id: 2, name: 'Grace' },
    ],
  },
  '/verify': { success: true, score: 0.9 },
};

let stack, server;
beforeAll(async () => {
  stack = await startStack({ arrangement: 'one-process' });
  server = await startHttpServer(({ url }, response) => {
    if (url === '/drops') response.destroy();
    else if (url !== '/hangs')
      response.setHeader('content-type', 'application/json').end(JSON.stringify(ANSWERS[url] ?? {}));
  });
}, 120_000);
afterAll(() => Promise.all([stack?.stop(), server?.close()]));

async function configure(store, values) {
  for (const [name, value] of Object.entries(values)) await stack.api('PUT', `/${store}/${name}`, { value });
}

async function run(nodes, more = {}) {
  const { id } = await stack.deploy({ name: nodes[0].id, trigger: { type: 'manual' }, nodes, ...more });
  return stack.waitForRun((await stack.api('POST', `/workflows/${id}/runs`)).body.runId);
}

it('routes events by their type', async () => {
  const { url, secret } = await stack.deploy(sourceOf('event-routing'));
  const events = {
    push: { ref: 'main', commits: [{}, {}] },
    pull_request: { action: 'opened', number: 4 },
    issues: { action: 'closed', issue: { number: 5 } },
    star: {},
  };
  const summaries = await inParallel(Object.entries(events), async ([event, payload]) => {
    const body = JSON.stringify(payload);
    const response = await post(url, body, {
      'x-github-event': event,
      'x-hub-signature-256': await sign(secret, body),
    });
    return (await stack.waitForRun((await response.json()).runId)).nodes.summary.output;
  });
  expect(summaries).toEqual(['2 commits on main', 'Pull request 4 was opened', 'Issue 5 was closed', null]);
});

it('runs only a webhook that is signed and valid', async () => {
  const { id, url, secret } = await stack.deploy(sourceOf('webhook-validation'));
  const send = async (body, key) => (await post(url, body, { 'x-webhook-signature': await sign(key, body) })).status;
  const order = '{"order":"A-1","total":5}';
  expect([await send(order, 'guess'), await send('{}', secret), await send(order, secret)]).toEqual([401, 400, 202]);
  await eventually(async () => expect(await allRuns(stack, id)).toMatchObject([{ status: 'succeeded' }]));
});

it("answers 429 past the workflow's quota, and past the trigger's rate", async () => {
  const { url } = await stack.deploy(sourceOf('api-rate-limit'));
  const order = async (count) => (await post(url, JSON.stringify({ count }), { 'x-api-key': stack.adminKey })).status;
  expect(await order(51)).toBe(429);
  expect((await inParallel(Array(100).fill(1), order)).filter((status) => status === 200)).toHaveLength(99);
});

it('retries, alerts or logs critical failures by their type', async () => {
  await configure('secrets', { PAGER_URL: `${server.url}/page`, MONITORING_URL: `${server.url}/log` });
  await stack.deploy(sourceOf('error-handling'));
  const call = (id) => [{ id, type: 'http-request', timeoutSeconds: 1, config: { url: `${server.url}/${id}` } }];
  await run([{ id: 'minor', type: 'fail' }]);
  for (const nodes of [call('drops'), call('hangs'), [{ id: 'other', type: 'fail' }]])
    await run(nodes, { severity: 'critical' });
  const sentTo = (path) =>
    server.requests.filter(({ url }) => url === path).map(({ body }) => body && JSON.parse(body));
  await eventually(() => {
    expect(
      sentTo('/page')
        .map(({ text }) => text)
        .sort(),
    ).toEqual(['drops: ConnectionError', 'hangs: TimeoutError']);
    expect(sentTo('/log')).toMatchObject([{ code: 'Failed', severity: 'critical' }]);
  });
  expect(sentTo('/drops')).toHaveLength(4);
});

describeWithFerretDb('the patterns with MongoDB and mail', () => {
  let mongo, mail, model;
  beforeAll(async () => {
    [mongo, mail, model] = await Promise.all([startFerretDb(), startSmtpServer(), startOpenAi()]);
    await stack.api('PUT', '/llm-configs/main', { provider: 'openai', model: 'small', baseUrl: model.baseUrl });
    await configure('secrets', {
      MONGO_URL: `${mongo.url}/shop`,
      SMTP_URL: mail.url,
      RECAPTCHA_SECRET: 'a-captcha-key',
    });
    await configure('variables', { RECORDS_URL: `${server.url}/records`, RECAPTCHA_SITE_KEY: 'site' });
  });
  afterAll(() => Promise.all([mongo?.stop(), mail?.close(), model?.close()]));

  async function documentsOf(collection) {
    const config = { url: '{{ secrets.MONGO_URL }}', collection, operation: 'find', sort: { name: 1 } };
    return (await run([{ id: 'read', type: 'mongodb', config }])).nodes.read.output.documents;
  }

  it("processes a night's batch and reports it", async () => {
    const { id } = await stack.deploy(sourceOf('batch-processing'));
    const [schedule] = (await stack.api('GET', `/schedules?workflow=${id}`)).body.items;
    const { body } = await stack.api('POST', `/schedules/${schedule.id}/backfill`, {
      from: '2024-03-01',
      to: '2024-03-01',
    });
    expect((await stack.waitForRun(body.runIds[0])).error).toBeNull();
    expect(await documentsOf('records')).toEqual([
      { _id: 1, name: 'Ada' },
      { _id: 2, name: 'Grace' },
    ]);
    expect(mail.messages.at(-1)).toMatchObject({
      subject: 'Batch of 2024-03-01',
      text: expect.stringContaining('2 records'),
    });
  });

  it('reads, stores and confirms a form that passes its CAPTCHA', async () => {
    // The one change to the example: the verifier is a stand-in.
    const { url } = await stack.deploy(
      sourceOf('form-submission').replace('    formFields:', `    recaptchaVerifyUrl: ${server.url}/verify\n$&`),
    );
    const fields = { name: '<Ada>', email: 'ada@example.com', message: 'Hello from Acme' };
    model.answer(() => ({ text: '{"company": "Acme"}' }));
    const response = await post(url, JSON.stringify({ ...fields, 'g-recaptcha-response': 'token' }));
    expect((await response.json()).message).toBe('Thank you. A confirmation is on its way to ada@example.com.');
    expect(await documentsOf('submissions')).toMatchObject([
      { ...fields, entities: { company: 'Acme', product: null } },
    ]);
    expect(mail.messages.at(-1)).toMatchObject({
      envelope: { to: [fields.email] },
      html: expect.stringContaining('&lt;Ada&gt;'),
    });
  });
});
