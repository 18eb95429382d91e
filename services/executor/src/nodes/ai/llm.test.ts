import { Readable } from 'node:stream';
import { BLOBS_PATH, Refusal } from '@warren/contracts';
import { failureOf, perform } from '../integrations/test-support/perform.ts';
import { llmNode } from './llm.ts';
import { refusing, startWithGateway } from './test-support/fake-gateway.ts';

let executor, gateway;
beforeAll(async () => {
  ({ executor, gateway } = await startWithGateway());
});
afterAll(() => executor.stop());

const nodeOf =
  (type) =>
  (config, fields = {}) => [{ id: 'ai', type, config: { model: 'main', ...config }, ...fields }];
const [llm, embeddings, extraction] = ['llm', 'embeddings', 'entity-extraction'].map(nodeOf);
const ORDER = { type: 'object', properties: { count: { type: 'integer' } }, required: ['count'] };

describe('llm', () => {
  it("sends a chat's history and the prompt in the run's name, and gives the answer", async () => {
    gateway.says('Oslo');
    const settings = { system: 'Be brief.', history: '{{ trigger }}', prompt: 'And Norway?', max_tokens: '5' };
    const run = await executor.run(llm({ ...settings, temperature: 0 }, { timeoutSeconds: 7 }), [
      { role: 'user', content: 'Hello', timestamp: '2030-01-01T00:00:00Z' },
    ]);
    const usage = { promptTokens: 10, completionTokens: 5, totalTokens: 15 };
    expect(run.nodes.ai.output).toEqual({ text: 'Oslo', json: null, finishReason: 'stop', usage, model: 'fake' });
    expect(gateway.calls).toMatchObject([
      { runId: run.id, organisationId: executor.actor.organisationId, timeoutMs: 7000 },
    ]);
    expect(gateway.requests[0]).toEqual({
      ...{ model: 'main', temperature: 0, max_tokens: 5 },
      messages: [
        { role: 'system', content: 'Be brief.' },
        { role: 'user', content: 'Hello' },
        { role: 'user', content: 'And Norway?' },
      ],
    });
  });

  it('gives a model five minutes by default', async () => {
    gateway.says('Yes');
    await executor.run(llm({ prompt: 'Hi' }));
    expect(gateway.calls[0].timeoutMs).toBe(300_000);
  });

  it.each([
    [400, 'ModelError', 1],
    [404, 'NotFound', 1],
    [429, 'RateLimited', 2],
    [502, 'ModelError', 2],
    [504, 'Timeout', 2],
  ])('fails at a %i with %s, after %i of two attempts', async (status, code, attempts) => {
    // These words also tell of a database that is away.
    gateway.says(refusing(status, { message: 'Connection terminated' }));
    const run = await executor.run(llm({ prompt: 'Hi' }, { retry: { attempts: 2, backoffMs: 0 } }));
    expect(run.nodes.ai).toMatchObject({ attempts, error: { code, details: { status } } });
  });

  it('waits as long as Retry-After asks', async () => {
    gateway.says(refusing(429, { retryAfterMs: 300 }), 'Now');
    const run = await executor.run(llm({ prompt: 'Hi' }, { retry: { backoffMs: 0 } }));
    const { at, data } = (await executor.eventsOf(run.id)).find(({ type }) => type === 'StepRetrying');
    expect([run.status, Date.parse(data.until) - Date.parse(at)]).toEqual(['succeeded', 300]);
  });

  it('waits for a gateway that is away, ever longer and within one attempt', async () => {
    const away = () => Promise.reject(new Refusal('Unavailable', 'Restarting.'));
    gateway.says(away, refusing(503, { code: 'gateway_unavailable' }), 'Back');
    const run = await executor.run(llm({ prompt: 'Hi' }));
    const pauses = (await executor.eventsOf(run.id)).filter(({ type }) => type === 'StepPending');
    expect(run.nodes.ai).toMatchObject({ attempts: 1, output: { text: 'Back' } });
    expect(pauses.map(({ at, data }) => Date.parse(data.until) - Date.parse(at))).toEqual([1000, 2000]);
  });

  it.each([
    '{"count": 9007199254740993}',
    'Here it is:\n```json\n{"count": 9007199254740993}\n```\nAnything {else}?',
    'Sure! {"count": 9007199254740993} Enjoy [1].',
    '<think>Is it {"count": 1}?</think>\n{"count": 9007199254740993}',
  ])('finds the JSON in %j', async (text) => {
    gateway.says(text);
    const run = await executor.run(llm({ prompt: 'Hi', schema: ORDER }));
    expect(run.nodes.ai.output.json).toEqual({ count: 9007199254740993n });
    expect(gateway.requests).toMatchObject([{ response_format: { json_schema: { schema: ORDER } } }]);
  });

  it('finds a list of one object between remarks', async () => {
    gateway.says('Sure! [{"count": 1}] Enjoy.');
    const run = await executor.run(llm({ prompt: 'Hi', schema: { type: 'array' } }));
    expect(run.nodes.ai.output.json).toEqual([{ count: 1 }]);
  });
});

describe("llm's images", () => {
  const STORED = `http://warren.test${BLOBS_PATH}/folder_1`;
  const file = (contentType, size = 2) => ({ stream: Readable.from([Buffer.of(1, 2)]), size, contentType });
  const echo = { chat: async (_, { messages }) => ({ message: { content: JSON.stringify(messages[0].content) } }) };
  const send = (images, stored) =>
    perform(llmNode, { model: 'main', images }, { openFile: async () => stored, tools: { gateway: echo } });

  it('are sent as bytes if they are stored, and else by their URL', async () => {
    const { text } = await send([[{ url: STORED, size: 2 }], null, 'https://example.com/a.png'], file('image/png'));
    expect(JSON.parse(text).map((part) => part.image_url.url)).toEqual([
      'data:image/png;base64,AQI=',
      'https://example.com/a.png',
    ]);
  });

  it.each([
    [undefined, 'not a file that your organisation has stored'],
    [file('application/pdf'), 'not an image'],
    [file('image/png', 11 * 1024 * 1024), 'larger than the limit'],
  ])('fail the step if they cannot be sent (%#)', async (stored, reason) => {
    expect((await failureOf(send(STORED, stored))).message).toContain(reason);
  });
});

it('embeds one text, several in their order, or none', async () => {
  const embed = async (input) => (await executor.run(embeddings({ input: '{{ trigger.input }}' }), { input })).nodes.ai;
  expect((await embed('abc')).output).toMatchObject({ embedding: [3, 0.5], usage: { totalTokens: 3 } });
  expect((await embed(['a', 'bb'])).output.embeddings.map(([length]) => length)).toEqual([1, 2]);
  expect((await embed([])).output.embeddings).toEqual([]);
  expect((await embed('')).error.code).toBe('InvalidSetting');
});

describe('entity-extraction', () => {
  it('gives each listed entity, with null for one that the text lacks', async () => {
    gateway.says('{"count": 3, "other": 1}');
    const entities = ['city', { name: 'count', type: 'integer', required: true }];
    const run = await executor.run(extraction({ text: '{{ trigger }}', entities }), { note: 'Three' });
    expect(run.nodes.ai.output.entities).toEqual({ city: null, count: 3 });
    expect(gateway.requests[0].messages[1]).toEqual({ role: 'user', content: '{"note":"Three"}' });
  });

  it('tells the model what does not fit, and counts both turns', async () => {
    gateway.says('{"count": "three"}', '{"count": 3}');
    const run = await executor.run(extraction({ text: 'Three', schema: ORDER }));
    expect(run.nodes.ai.output).toMatchObject({ entities: { count: 3 }, usage: { totalTokens: 30 } });
    expect(gateway.requests[1].messages.slice(-2)).toEqual([
      { role: 'assistant', content: '{"count": "three"}' },
      { role: 'user', content: expect.stringContaining('count: Must be integer.') },
    ]);
  });

  it('fails once its repairs are used up', async () => {
    gateway.says('No idea.', '{}');
    const { error } = await executor.run(extraction({ text: 'Three', schema: ORDER, maxRepairs: 2 }));
    expect(error).toMatchObject({ code: 'InvalidModelOutput', details: { text: '{}', faults: [{ field: 'count' }] } });
    expect(gateway.calls).toHaveLength(3);
  });

  it('takes only an object for a schema that has `properties` and no `type`', async () => {
    gateway.says('I found nothing [1].');
    const { error } = await executor.run(extraction({ text: 'x', schema: { properties: ORDER.properties } }));
    expect(error).toMatchObject({ code: 'InvalidModelOutput', message: expect.stringContaining('Must be object') });
  });

  it('calls no model with a bad schema that a template gave', async () => {
    gateway.says('{}');
    const { error } = await executor.run(extraction({ text: 'x', schema: '{{ trigger }}' }), { type: 'thing' });
    expect([error.code, gateway.calls]).toEqual(['InvalidSetting', []]);
  });
});

it.each([
  [llm({}), 'config.prompt'],
  [llm({ messages: [{ role: 'robot', content: 'Hi' }] }), 'config.messages[0].role'],
  [llm({ prompt: 'Hi', images: ['/etc/photo.png'] }), 'config.images[0]'],
  [llm({ prompt: 'Hi', schema: { type: 'thing' } }), 'Not a usable JSON Schema'],
  [extraction({ text: 'x', schema: { required: 1 } }), 'Not a usable JSON Schema'],
  [extraction({ text: 'x', schema: { city: 'string' } }), 'it checks nothing'],
  [extraction({ text: 'x' }), 'either `schema` or `entities`'],
])('refuses %j at deployment', async (nodes, fault) => {
  await expect(executor.deploy(nodes)).rejects.toThrow(fault);
});

it('takes any setting from a template', async () => {
  gateway.says('{}');
  const [temperature, messages, images] = ['t', 'm', 'i'].map((name) => `{{ trigger.${name} }}`);
  const input = { t: 1, m: [{ role: 'user', content: 'Hi' }], i: [], e: ['city'], n: 9 };
  const runs = [
    await executor.run(llm({ temperature, messages, images, max_tokens: '{{ trigger.n }}' }), input),
    await executor.run(extraction({ text: 'x', fields: '{{ trigger.e }}' }), input),
  ];
  expect(runs.map(({ error }) => error)).toEqual([null, null]);
});
