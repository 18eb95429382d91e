import { readdirSync, readFileSync } from 'node:fs';
import { sign } from '@octokit/webhooks-methods';
import { startHttpServer, startStack } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';

const folder = new URL('../../../examples/', import.meta.url);
const sourceOf = (file) => readFileSync(new URL(file, folder), 'utf8');

let stack, model;
beforeAll(async () => {
  stack = await startStack({ arrangement: 'one-process' });
  model = await startOpenAi();
  await stack.api('PUT', '/llm-configs/main', { provider: 'openai', model: 'small', baseUrl: model.baseUrl });
}, 120_000);
afterAll(() => Promise.all([stack?.stop(), model?.close()]));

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
  async 'shipping-cost.yaml'({ id }) {
    const { body } = await stack.api('POST', `/workflows/${id}/runs`, { input: { kilograms: 2 } });
    return [(await stack.waitForRun(body.runId)).nodes.cost.output, { euros: 7 }];
  },
  async 'assistant.yaml'({ url }) {
    await stack.deploy(sourceOf('shipping-cost.yaml'));
    await stack.api('PUT', '/teams/shop', { llm: 'main' });
    await stack.api('PUT', '/agents/assistant', { team: 'shop', instructions: 'Be brief.', tools: ['shipping-cost'] });
    model.answer(({ messages }) => {
      const { role, text } = messages.at(-1);
      if (role === 'tool') return { text: `${JSON.parse(text).euros} euros.` };
      return { toolCalls: [{ name: 'shipping-cost', arguments: { kilograms: Number(/\d+/.exec(text)) } }] };
    });
    const headers = { 'x-api-key': stack.adminKey, 'content-type': 'application/json' };
    const say = async (message) =>
      (await fetch(url, { method: 'POST', headers, body: JSON.stringify({ sessionId: 's1', message }) })).json();
    const replies = [await say('What do 2 kg cost?'), await say('And 4?')];
    return [
      [replies, model.requests.at(-2).messages.map(({ text }) => text)],
      [
        [{ reply: '7 euros.' }, { reply: '10 euros.' }],
        ['Be brief.', 'What do 2 kg cost?', '7 euros.', 'And 4?'],
      ],
    ];
  },
  async 'support-form.yaml'({ url }) {
    // The first answer does not fit the schema.
    const topics = ['parcels', 'delivery'];
    model.answer(() => ({ text: JSON.stringify({ topic: topics.shift(), orderNumber: 'A-17', isUrgent: true }) }));
    const body = JSON.stringify({ email: 'ada@example.com', message: 'Order A-17 is late, and I need it today.' });
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    return [(await response.json()).message, 'Thank you. Our delivery team will answer about order A-17 today.'];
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

// Those that need a broker are run in ../queues.
it.each(readdirSync(folder).filter((file) => /^(?!queue-).*\.yaml$/.test(file)))('runs %s', async (file) => {
  const [actual, expected] = await uses[file](await stack.deploy(sourceOf(file)));
  expect(actual).toEqual(expected);
});
