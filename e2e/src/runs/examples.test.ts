import { readdirSync, readFileSync } from 'node:fs';
import { sign } from '@octokit/webhooks-methods';
import { startHttpServer, startStack } from '@warren/testing';

const folder = new URL('../../../examples/', import.meta.url);
let stack;
beforeAll(async () => {
  stack = await startStack({ arrangement: 'one-process' });
}, 120_000);
afterAll(() => stack?.stop());

/** Each uses its deployed example, and gives what came of it beside what should have. */
const uses = {
  async 'hello.yaml'({ id }) {
    const { body } = await stack.api('POST', `/workflows/${id}/runs`, { input: { name: 'Ada' } });
    return [(await stack.waitForRun(body.runId)).nodes.greeting.output, { text: 'Hello, Ada!' }];
  },
  async 'morning-report.yaml'({ id }) {
    const chat = await startHttpServer();
    await stack.api('PUT', '/secrets/CHAT_URL', { value: `${chat.url}/incoming` });
    const [schedule] = (await stack.api('GET', `/schedules?workflow=${id}`)).body.items;
    const { body } = await stack.api('POST', `/schedules/${schedule.id}/backfill`, {
      from: '2024-03-01',
      to: '2024-03-03',
    });
    await Promise.all(body.runIds.map((runId) => stack.waitForRun(runId)));
    await chat.close();
    return [chat.requests.map((request) => JSON.parse(request.body).text), ['Good morning, sales. It is Friday.']];
  },
  async 'quote.yaml'({ url }) {
    const headers = { 'x-api-key': stack.adminKey, 'content-type': 'application/json' };
    const quote = async (order) => (await fetch(url, { method: 'POST', headers, body: JSON.stringify(order) })).json();
    return [
      [await quote({ price: 40, count: 3 }), await quote({ price: 40 })],
      [{ total: 108 }, { total: 40 }],
    ];
  },
  async 'github-to-chat.yaml'({ url, secret }) {
    const chat = await startHttpServer();
    await stack.api('PUT', '/secrets/CHAT_URL', { value: `${chat.url}/incoming` });
    const events = {
      push: { commits: [{ author: { name: 'Ada' }, message: 'Fix the sum' }] },
      issues: { action: 'opened', issue: { title: 'The sum is off' } },
    };
    for (const [event, payload] of Object.entries(events)) {
      const body = JSON.stringify(payload);
      const signed = {
        'x-github-event': event,
        'x-github-delivery': event,
        'x-hub-signature-256': await sign(secret, body),
      };
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...signed },
        body,
      });
      await stack.waitForRun((await response.json()).runId);
    }
    await chat.close();
    return [
      chat.requests.map(({ body }) => JSON.parse(body).text),
      ['Ada pushed: Fix the sum', 'Issue opened: The sum is off'],
    ];
  },
};

it.each(readdirSync(folder).filter((file) => file.endsWith('.yaml')))('runs %s', async (file) => {
  const [actual, expected] = await uses[file](await stack.deploy(readFileSync(new URL(file, folder), 'utf8')));
  expect(actual).toEqual(expected);
});
