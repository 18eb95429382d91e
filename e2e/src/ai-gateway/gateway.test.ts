import { eventually, startStack } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import OpenAI from 'openai';
import pg from 'pg';
import { inBothArrangements } from '../runs/test-support/stacks.ts';

const PROVIDER_KEY = 'sk-the-providers-key';
const RESTART_MS = 120_000;
const chat = { model: 'assistant', messages: [{ role: 'user', content: 'A private question' }] };

async function* unfinished() {
  yield 'Begun';
  await new Promise(() => undefined);
}

inBothArrangements((layout) => {
  let stack, provider;

  beforeAll(async () => {
    provider = await startOpenAi({ apiKey: PROVIDER_KEY });
    stack = await startStack({ ...layout, replicas: layout.replicas && { 'ai-gateway': 2 } });
    await stack.api('PUT', '/secrets/OPENAI_KEY', { value: PROVIDER_KEY });
    const config = { provider: 'openai', model: 'gpt-4o', baseUrl: provider.baseUrl, credential: 'OPENAI_KEY' };
    await stack.api('PUT', '/llm-configs/assistant', config);
  }, RESTART_MS);
  beforeEach(() => provider.answer(() => ({ text: 'Hello there.' })));
  afterAll(async () => {
    await provider.close();
    await stack?.stop();
  }, 60_000);

  async function newCaller(limits?) {
    const { body: key } = await stack.api('POST', '/keys', { name: 'app', scopes: ['ai-gateway:inference'] });
    const limitsPath = `/keys/${key.id}/limits`;
    if (limits) expect((await stack.api('PUT', limitsPath, limits)).body).toMatchObject(limits);
    return {
      ...key,
      client: new OpenAI({ baseURL: `${stack.url}/api/v1/ai`, apiKey: key.key, maxRetries: 0 }),
      limits: async () => (await stack.api('GET', limitsPath)).body,
    };
  }

  it('serves the official SDK, and reports its usage', async () => {
    const { client, id, userId } = await newCaller();
    const { model } = chat;
    expect((await client.chat.completions.create(chat)).choices[0].message.content).toBe('Hello there.');
    expect(await client.chat.completions.stream(chat).finalContent()).toBe('Hello there.');
    expect((await client.completions.create({ model, prompt: 'Say' })).choices[0].text).toBe('Hello there.');
    expect((await client.embeddings.create({ model, input: 'abcd' })).data[0].embedding).toEqual([4, 2, 1, 0.5]);
    provider.answer(() => ({ toolCalls: [{ name: 'look_up', arguments: { orderId: 7 } }] }));
    const tools = [{ type: 'function', function: { name: 'look_up' } }];
    expect((await client.chat.completions.create({ ...chat, tools })).choices[0].message.tool_calls).toMatchObject([
      { function: { name: 'look_up', arguments: '{"orderId":7}' } },
    ]);
    expect((await client.models.list()).data).toMatchObject([{ id: model }]);

    expect(provider.requests.at(-1)).toMatchObject({ model: 'gpt-4o', headers: { 'x-user-id': userId } });
    await eventually(async () => {
      const { body } = await stack.api('GET', `/usage?key=${id}&groupBy=key,model`);
      expect(body.items).toMatchObject([{ keyId: id, model, requests: 5, totalTokens: 70 }]);
    });
    expect((await stack.api('GET', '/usage/prompts')).body.items).toEqual([]);
    expect(stack.logs()).not.toMatch(new RegExp(`private question|${PROVIDER_KEY}`));
  });

  it("refuses in OpenAI's shape, and as soon as a key is revoked", async () => {
    const { client, id } = await newCaller();
    const create = (fields) => client.chat.completions.create({ ...chat, ...fields });
    await expect(create({ temperature: 9 })).rejects.toMatchObject({ status: 400, param: 'temperature' });
    await expect(create({ model: 'none' })).rejects.toMatchObject({ status: 404, code: 'model_not_found' });
    await stack.api('DELETE', `/keys/${id}`);
    await eventually(() => expect(create({})).rejects.toBeInstanceOf(OpenAI.AuthenticationError), { timeoutMs: 2000 });
  });

  it('aborts the upstream request when the client hangs up', async () => {
    const { client } = await newCaller();
    provider.answer(() => ({ text: unfinished() }));
    for await (const { choices } of await client.chat.completions.create({ ...chat, stream: true })) {
      if (choices[0].delta.content) break;
    }
    await eventually(() => expect(provider.requests.at(-1).aborted).toBe(true));
  });

  it('keeps a budget with room for one against twenty calls at once', async () => {
    const { client, limits } = await newCaller({ tokensTotal: 150 });
    provider.answer(() => ({ usage: { input: 10, output: 100 } }));
    const calls = Array.from({ length: 20 }, () => client.chat.completions.create({ ...chat, max_tokens: 100 }));
    const statuses = (await Promise.allSettled(calls)).map(({ reason }) => reason?.status ?? 200);
    expect(statuses.sort()).toEqual([200, ...Array(19).fill(429)]);
    expect(await limits()).toMatchObject({ tokensTotal: 150, used: { tokensTotal: 110 }, reservedTokens: 0 });
  });

  it(
    'charges in full, once its lease is over, what a killed gateway had reserved',
    async () => {
      const { client, limits } = await newCaller({ tokensTotal: 1000 });
      provider.answer(() => ({ text: unfinished() }));
      const stream = await client.chat.completions.create({ ...chat, max_tokens: 100, stream: true });
      const outcome = Array.fromAsync(stream).catch(() => 'broken');
      await stack.restart('ai-gateway');
      expect(await outcome).toBe('broken');
      await eventually(async () =>
        expect(await limits()).toMatchObject({ used: { tokensTotal: 0 }, reservedTokens: 110 }),
      );

      const database = new pg.Client(stack.databaseUrl);
      await database.connect();
      await database
        .query(`UPDATE ai_gateway.key_meters SET meter = regexp_replace(meter, '"expiresAt":\\d+', '"expiresAt":0')`)
        .finally(() => database.end());
      expect(await limits()).toMatchObject({ used: { tokensTotal: 110 }, reservedTokens: 0 });
    },
    RESTART_MS,
  );
});
