import { randomUUID } from 'node:crypto';
import { deleteKeyLimits, getKeyLimits, putKeyLimits } from '@warren/contracts';
import { eventually, startTcpProxy } from '@warren/testing';
import { heldText, messages, useGateway } from '../../test-support/gateway.ts';

const gateway = useGateway({ replicas: 2 });
let model;
beforeEach(async () => void (model = await gateway.addModel()));

async function limitedKey(limits) {
  const { key, keyId, actor } = gateway.addKey();
  await gateway.call(putKeyLimits, { keyId, ...limits });
  const chat = (fields = {}, at = 0) => gateway.chat(model, fields, { key, replica: gateway.replicas[at % 2] });
  const openStream = (replica) =>
    gateway.open('/chat/completions', { model: model.name, messages, stream: true, max_tokens: 95 }, { key, replica });
  const atOnce = (length, fields?) => Promise.all(Array.from({ length }, (_, at) => chat(fields, at)));
  return { key, keyId, actor, chat, atOnce, openStream, read: () => gateway.call(getKeyLimits, { keyId }) };
}

const count = (replies, status) => replies.filter((reply) => reply.status === status).length;

it.each([
  ['with max_tokens', { max_tokens: 100 }],
  ['with max_completion_tokens, streamed', { max_completion_tokens: 100, stream: true }],
  ['without a limit of their own', {}],
])('lets one of twenty calls at once %s into a budget with room for one, across replicas', async (_, fields) => {
  const { atOnce, read } = await limitedKey({ tokensTotal: 150 });
  model.answer(({ json }) => ({ usage: { input: 5, output: json.max_tokens ?? json.max_completion_tokens ?? 9999 } }));
  const replies = await atOnce(20, fields);
  expect([count(replies, 200), count(replies, 429), model.requests.length]).toEqual([1, 19, 1]);
  const { used, reservedTokens } = await read();
  expect([used.tokensTotal, reservedTokens]).toEqual([Object.keys(fields).length > 0 ? 105 : 150, 0]);
});

it.each([
  [3000, 3092],
  [30_000, 512],
])('leaves room in the context window for a prompt of %i bytes, with a max_tokens of %i', async (bytes, expected) => {
  model = await gateway.addModel({ contextWindow: 4096 });
  const { chat } = await limitedKey({ tokensTotal: 1_000_000 });
  await chat({ messages: [{ role: 'user', content: 'x'.repeat(bytes) }] });
  expect(model.requests[0].json.max_tokens).toBe(expected);
});

it('counts requests a minute across replicas, but not those that it refuses', async () => {
  const { atOnce, read } = await limitedKey({ requestsPerMinute: 7 });
  const replies = await atOnce(30);
  expect([count(replies, 200), count(replies, 429)]).toEqual([7, 23]);
  const { headers, body } = replies.find(({ status }) => status === 429);
  expect(body.error).toMatchObject({ code: 'rate_limit_exceeded', message: expect.stringContaining('7 requests') });
  expect(Number(headers.get('retry-after'))).toBeGreaterThan(30);
  expect(headers.has('x-should-retry')).toBe(false);
  expect((await read()).used).toMatchObject({ requestsPerMinute: 7, tokensPerMinute: 105, tokensPerDay: 105 });
  expect(model.requests[0].json).not.toHaveProperty('max_tokens');
  expect((await gateway.chat(model)).status).toBe(200);
});

it('gives back what a call did not use, before it answers', async () => {
  const { chat } = await limitedKey({ tokensPerMinute: 140 });
  const statuses = await Array.fromAsync([0, 1, 2, 3], async (at) => (await chat({ max_tokens: 100 }, at)).status);
  expect(statuses).toEqual([200, 200, 200, 429]);
});

it('charges nothing for a call that the provider refuses, and the prompt for embeddings', async () => {
  const { key, chat, read } = await limitedKey({ tokensPerDay: 100 });
  const embed = async (input) => (await gateway.send('/embeddings', { model: model.name, input }, { key })).status;
  expect([await embed('x'.repeat(400)), await embed('x')]).toEqual([429, 200]);
  model.answer(() => ({ status: 500 }));
  await chat();
  expect(await read()).toMatchObject({ used: { tokensPerDay: 10 }, reservedTokens: 0 });
});

it('tells the SDK not to repeat a call that a spent budget refuses', async () => {
  const { key } = await limitedKey({ tokensPerMonth: 0 });
  let attempts = 0;
  const client = gateway.sdk({ key, maxRetries: 2, fetch: (...request) => (attempts++, fetch(...request)) });
  const error = await client.chat.completions.create({ model: model.name, messages }).catch((thrown) => thrown);
  expect([error.status, error.code, attempts]).toEqual([429, 'insufficient_quota', 1]);
  expect(Number(error.headers.get('retry-after'))).toBeGreaterThan(0);
});

it('renews the reservation of a long call', async () => {
  const { keyId, openStream } = await limitedKey({ tokensTotal: 1000 });
  const { text, release } = heldText();
  model.answer(() => ({ text: text() }));
  const response = await openStream();
  async function expiry() {
    const [{ meter }] = await gateway.database.query(
      'SELECT meter::json FROM ai_gateway.key_meters WHERE key_id = $1',
      [keyId],
    );
    return Object.values(meter.reservations)[0].expiresAt;
  }
  const first = await expiry();
  await eventually(async () => expect(await expiry()).toBeGreaterThan(first), { everyMs: 250 });
  release();
  await response.text();
});

it('refuses limited keys while the database is away, serves the others, and settles afterwards', async () => {
  const proxy = await startTcpProxy(gateway.database.url);
  const { key, openStream, read } = await limitedKey({ tokensTotal: 1000 });
  const replica = await gateway.addReplica({ DATABASE_URL: proxy.url });
  const { text, release } = heldText();
  model.answer(() => ({ text: text() }));
  const response = await openStream(replica);
  proxy.cut();
  release();
  expect(await response.text()).toContain('[DONE]');
  const [limited, free] = [await gateway.chat(model, {}, { key, replica }), await gateway.chat(model, {}, { replica })];
  expect([limited.status, limited.body.error.code, free.status]).toEqual([503, 'gateway_unavailable', 200]);
  proxy.restore();
  await eventually(async () => expect(await read()).toMatchObject({ used: { tokensTotal: 15 }, reservedTokens: 0 }));
  await replica.stop();
  await proxy.close();
});

describe('managing limits', () => {
  it('keeps what is used when they change, and forgets it when they go', async () => {
    const { keyId, chat, read } = await limitedKey({ requestsPerMinute: 1 });
    expect([(await chat()).status, (await chat()).status]).toEqual([200, 429]);
    expect(await gateway.call(putKeyLimits, { keyId, tokensTotal: 15 })).toMatchObject({
      requestsPerMinute: null,
      tokensTotal: 15,
      used: { tokensTotal: 15 },
    });
    expect((await chat()).body.error.code).toBe('insufficient_quota');
    await gateway.call(deleteKeyLimits, { keyId });
    expect([(await chat({}, 0)).status, (await chat({}, 1)).status]).toEqual([200, 200]);
    expect(await read()).toMatchObject({ tokensTotal: null, used: { tokensTotal: 0 } });
  });

  it("is for the organisation's admins, though a key may read its own", async () => {
    const { keyId, actor } = await limitedKey({ tokensTotal: 5 });
    const outcome = (contract, by) =>
      gateway.call(contract, { keyId, actor: by }).then(
        () => 'done',
        ({ code }) => code,
      );
    const outcomes = (by) => Array.fromAsync([getKeyLimits, putKeyLimits, deleteKeyLimits], (rpc) => outcome(rpc, by));
    const stranger = gateway.addKey({ role: 'owner', organisationId: randomUUID() }).actor;
    expect(await outcomes({ ...actor, scopes: ['ai-gateway:inference'] })).toEqual(['done', 'Forbidden', 'Forbidden']);
    expect(await outcomes(gateway.addKey().actor)).toEqual(['NotFound', 'Forbidden', 'Forbidden']);
    expect(await outcomes(stranger)).toEqual(Array(3).fill('NotFound'));
    expect(await outcomes(gateway.addKey({ scopes: ['ai-gateway:admin'] }).actor)).toEqual(Array(3).fill('done'));
  });
});
