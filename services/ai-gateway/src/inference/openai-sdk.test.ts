import OpenAI from 'openai';
import { zodResponseFormat } from 'openai/helpers/zod';
import { z } from 'zod';
import { messages, PROVIDER_KEY, useGateway } from '../test-support/gateway.ts';

const gateway = useGateway();

const parameters = { type: 'object', properties: { cityName: { type: 'string' }, max_tokens: { type: 'integer' } } };
const tools = ['weather', 'time'].map((name) => ({ type: 'function', function: { name, parameters } }));
const toolCalls = [
  { name: 'weather', arguments: { cityName: 'Łódź', max_tokens: 1 } },
  { name: 'time', arguments: { cityName: 'Oslo' } },
];
const callsIn = ({ tool_calls }) =>
  tool_calls.map((call) => ({ name: call.function.name, arguments: JSON.parse(call.function.arguments) }));
const resultsFor = ({ tool_calls }) =>
  tool_calls.map(({ id }) => ({ role: 'tool', tool_call_id: id, content: 'Fine' }));

describe.each(['openai', 'anthropic', 'gemini'])('the official SDK, with %s behind the gateway,', (provider) => {
  let upstream, model, client;
  beforeEach(async () => {
    upstream = await gateway.addModel({ provider });
    model = upstream.name;
    client = gateway.sdk();
  });

  it('chats', async () => {
    const reply = await client.chat.completions.create({
      model,
      messages: [{ role: 'system', content: 'Be brief.' }, ...messages],
    });
    expect(reply).toMatchObject({
      object: 'chat.completion',
      choices: [
        { message: { role: 'assistant', content: 'Hello there.' }, finish_reason: 'stop', finishReason: 'stop' },
      ],
      usage: { prompt_tokens: 10, promptTokens: 10, completion_tokens: 5, completionTokens: 5, totalTokens: 15 },
    });
    expect(upstream.requests).toMatchObject([
      { model: 'upstream-model', apiKey: PROVIDER_KEY, messages: [{ text: 'Be brief.' }, { text: 'Hi' }] },
    ]);
  });

  it('streams, and gets one last chunk with the usage, which is recorded', async () => {
    const stream = await client.chat.completions.create({
      model,
      messages,
      stream: true,
      stream_options: { include_usage: true },
    });
    const chunks = await Array.fromAsync(stream);
    expect(chunks.map(({ choices }) => choices[0]?.delta.content ?? '').join('')).toBe('Hello there.');
    expect(chunks.filter(({ usage }) => usage)).toEqual([chunks.at(-1)]);
    expect(chunks.at(-1)).toMatchObject({ choices: [], usage: { total_tokens: 15, totalTokens: 15 } });
    expect(await gateway.usageOf(upstream)).toMatchObject({ requests: 1, totalTokens: 15, estimatedTokens: 0 });
  });

  it('calls tools, and sends their results', async () => {
    upstream.answer(({ messages }) => (messages.length === 1 ? { toolCalls } : { text: 'Sunny.' }));
    const [{ message, finish_reason }] = (await client.chat.completions.create({ model, messages, tools })).choices;
    expect([finish_reason, callsIn(message)]).toEqual(['tool_calls', toolCalls]);
    expect(message.toolCalls).toEqual(message.tool_calls);
    expect(upstream.requests[0].body).toContain(JSON.stringify(parameters));

    const history = [...messages, message, ...resultsFor(message)];
    const reply = await client.chat.completions.create({ model, messages: history, tools });
    expect(reply.choices[0].message.content).toBe('Sunny.');
    expect(upstream.requests[1].body).not.toContain('toolCalls');
  });

  it('gathers text and two tool calls with its stream helper', async () => {
    upstream.answer(({ messages }) =>
      messages.length === 1 ? { text: 'Let me see.', toolCalls } : { text: 'Sunny.' },
    );
    const indexes = new Set();
    const stream = client.chat.completions.stream({ model, messages, tools });
    stream.on('chunk', ({ choices }) => choices[0].delta.tool_calls?.forEach(({ index }) => indexes.add(index)));
    const [{ message, finish_reason }] = (await stream.finalChatCompletion()).choices;
    expect([message.content, finish_reason, callsIn(message)]).toEqual(['Let me see.', 'tool_calls', toolCalls]);
    expect([[...indexes], new Set(message.tool_calls.map(({ id }) => id)).size]).toEqual([[0, 1], 2]);

    const history = [...messages, message, ...resultsFor(message)];
    expect(await client.chat.completions.stream({ model, messages: history, tools }).finalContent()).toBe('Sunny.');
  });

  it('sends an image', async () => {
    const image = { type: 'image_url', image_url: { url: 'data:image/png;base64,iVBORw0KGgo=' } };
    const content = [{ type: 'text', text: 'What is it?' }, image];
    await client.chat.completions.create({ model, messages: [{ role: 'user', content }] });
    expect(upstream.requests[0].body).toMatch(/image\/png.*iVBORw0KGgo=/);
  });

  it('gets output that follows a JSON schema', async () => {
    upstream.answer(() => ({ text: '{"first_name":"Ada","topP":1}' }));
    const response_format = zodResponseFormat(z.object({ first_name: z.string(), topP: z.number() }), 'person');
    const reply = await client.chat.completions.parse({ model, messages, response_format });
    expect(reply.choices[0].message.parsed).toEqual({ first_name: 'Ada', topP: 1 });
    expect(upstream.requests[0].body).toContain('"required":["first_name","topP"]');
  });

  it('completes a text, whole and streamed', async () => {
    const reply = await client.completions.create({ model, prompt: 'Say' });
    const message = { role: 'assistant', content: 'Hello there.' };
    expect(reply.choices).toMatchObject([
      { text: 'Hello there.', message, finish_reason: 'stop', finishReason: 'stop' },
    ]);

    const chunks = await Array.fromAsync(await client.completions.create({ model, prompt: 'Say', stream: true }));
    const choices = chunks.map(({ choices: [choice] }) => choice);
    expect(choices.map(({ text }) => text).join('')).toBe('Hello there.');
    expect(choices.map(({ delta }) => delta.content)).toEqual(choices.map(({ text }) => text));
    expect([choices[0].delta.role, choices.at(-1).finishReason]).toEqual(['assistant', 'stop']);
  });

  it("raises the provider's error, without the credential that it echoes", async () => {
    upstream.answer(({ apiKey }) => ({ status: 400, message: `No such luck for ${apiKey}` }));
    const error = await client.chat.completions.create({ model, messages }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(OpenAI.BadRequestError);
    expect(error.message).toContain('No such luck');
    expect(error.message + (await gateway.writtenText())).not.toContain(PROVIDER_KEY);
  });

  it('raises an error for a stream that is cut', async () => {
    upstream.answer(() => ({ text: 'a b c d e f g h', cut: 5 }));
    const stream = await client.chat.completions.create({ model, messages, stream: true });
    await expect(Array.fromAsync(stream)).rejects.toBeInstanceOf(OpenAI.APIError);
  });
});

describe('embeddings', () => {
  const vector = [1, -2, 0.5, 0.25];

  it.each(['openai', 'gemini'])('from %s come as numbers, or as base64', async (provider) => {
    const upstream = await gateway.addModel({ provider });
    upstream.answer(({ inputs }) => ({ embeddings: inputs.map(() => vector) }));
    const embed = (fields) => gateway.sdk().embeddings.create({ model: upstream.name, input: 'a', ...fields });
    const batch = await embed({ input: ['a', 'b'] });
    expect(batch.data).toMatchObject([0, 1].map((index) => ({ index, embedding: vector })));
    expect(batch.usage.promptTokens).toBeGreaterThan(0);
    expect((await embed({ encoding_format: 'float' })).data[0].embedding).toEqual(vector);
    expect((await embed({ encoding_format: 'base64' })).data[0].embedding).toBe('AACAPwAAAMAAAAA/AACAPg==');
  });

  it('are refused for Anthropic, which has none', async () => {
    const { name } = await gateway.addModel({ provider: 'anthropic' });
    await expect(gateway.sdk().embeddings.create({ model: name, input: 'a' })).rejects.toMatchObject({ status: 400 });
  });
});

it.each([false, true])("gives Gemini's thought signature back to it, on any replica (stream: %s)", async (stream) => {
  const upstream = await gateway.addModel({ provider: 'gemini' });
  upstream.answer(() => ({ toolCalls: [{ ...toolCalls[0], signature: 'c2ln' }] }));
  const request = { model: upstream.name, messages, tools };
  const { completions } = gateway.sdk().chat;
  const reply = await (stream ? completions.stream(request).finalChatCompletion() : completions.create(request));
  const [{ message }] = reply.choices;

  const other = gateway.sdk({ replica: gateway.replicas[1] ?? (await gateway.addReplica()) });
  await other.chat.completions.create({ ...request, messages: [...messages, message, ...resultsFor(message)] });
  expect(upstream.requests[1].json.contents[1].parts).toMatchObject([
    { functionCall: { name: 'weather' }, thoughtSignature: 'c2ln' },
  ]);
});

it('lists and gets models', async () => {
  const { name } = await gateway.addModel({ name: 'meta-llama/Llama-3:8b', contextWindow: 8192 });
  const model = { id: name, object: 'model', created: expect.any(Number), owned_by: 'openai', contextWindow: 8192 };
  expect(await Array.fromAsync(gateway.sdk().models.list())).toContainEqual(expect.objectContaining(model));
  expect(await gateway.sdk().models.retrieve(name)).toMatchObject(model);
  await expect(gateway.sdk().models.retrieve('none')).rejects.toBeInstanceOf(OpenAI.NotFoundError);
});
