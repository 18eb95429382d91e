import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import OpenAI from 'openai';
import { KEY, useRig, weather } from '../upstream/test-support/rig.ts';

// No live provider is called. What vouches for each stand-in is that the provider's own SDK talks to it.
const { serve } = useRig();
const toolCalls = [{ name: 'weather', arguments: { cityName: 'Łódź' } }, { name: 'clock' }];
const turn = { text: 'Let me look.', toolCalls, usage: { input: 7, output: 3 } };
const hi = [{ role: 'user', content: 'Hi' }];

describe('the OpenAI SDK', () => {
  async function start(turns, apiKey = KEY) {
    const server = await serve('openai', turns);
    return { server, client: new OpenAI({ baseURL: server.baseUrl, apiKey, maxRetries: 0 }) };
  }
  const asked = { model: 'gpt-4o', messages: hi, tools: [weather] };
  const streamed = (client) =>
    client.chat.completions.stream({ ...asked, stream_options: { include_usage: true } }).finalChatCompletion();

  it.each([
    ['whole', (client) => client.chat.completions.create(asked)],
    ['streamed', streamed],
  ])('reads text and tool calls, %s, and may answer them', async (_, ask) => {
    const { client } = await start([turn, { text: 'Rain.' }]);
    const { choices, usage } = await ask(client);
    const { message, finish_reason } = choices[0];
    expect([message.content, finish_reason, usage.total_tokens]).toEqual(['Let me look.', 'tool_calls', 10]);
    expect(message.tool_calls.map((call) => call.function.arguments)).toEqual(['{"cityName":"Łódź"}', '{}']);
    const results = message.tool_calls.map(({ id }) => ({ role: 'tool', tool_call_id: id, content: 'ok' }));
    const next = (messages) => client.chat.completions.create({ ...asked, messages });
    await expect(next([...hi, message, results[0]])).rejects.toBeInstanceOf(OpenAI.BadRequestError);
    expect((await next([...hi, message, ...results])).choices[0].message.content).toBe('Rain.');
  });

  it('reads completions and embeddings', async () => {
    const { client } = await start([{ text: 'a b', embeddings: [[1, -2]] }]);
    expect((await client.completions.create({ model: 'm', prompt: 'p' })).choices[0].text).toBe('a b');
    const chunks = await Array.fromAsync(await client.completions.create({ model: 'm', prompt: 'p', stream: true }));
    expect(chunks.map(({ choices }) => choices[0].text)).toEqual(['a', ' b', '']);
    expect((await client.embeddings.create({ model: 'm', input: 'p' })).data[0].embedding).toEqual([1, -2]);
  });

  it('reads errors', async () => {
    const { client } = await start([
      { status: 429, message: 'Slow down' },
      { ...turn, failAfter: 2 },
    ]);
    await expect(streamed(client)).rejects.toMatchObject({ status: 429, error: { message: 'Slow down' } });
    await expect(streamed(client)).rejects.toThrow('Overloaded');
    await expect(client.chat.completions.create({ ...asked, maxTokens: 1 })).rejects.toThrow('maxTokens');
    await expect(streamed((await start([], 'wrong')).client)).rejects.toBeInstanceOf(OpenAI.AuthenticationError);
  });
});

describe('the Anthropic SDK', () => {
  async function start(turns, apiKey = KEY) {
    const { baseUrl } = await serve('anthropic', turns);
    return new Anthropic({ baseURL: baseUrl, apiKey, authToken: null, maxRetries: 0 }).messages;
  }
  const asked = {
    ...{ model: 'claude-sonnet-4-6', max_tokens: 2000, system: 'Be brief.', messages: hi },
    thinking: { type: 'enabled', budget_tokens: 1024 },
    tools: [{ name: 'weather', input_schema: weather.function.parameters }],
  };

  it.each([
    ['whole', (messages) => messages.create(asked)],
    ['streamed', (messages) => messages.stream(asked).finalMessage()],
  ])('reads thinking, text and tool calls, %s, and may answer them', async (_, ask) => {
    const messages = await start([{ ...turn, thinking: { text: 'Hmm', signature: 'c2ln' } }, { text: 'Rain.' }]);
    const { content, stop_reason, usage } = await ask(messages);
    expect([stop_reason, usage.input_tokens, usage.output_tokens]).toEqual(['tool_use', 7, 3]);
    expect(content).toMatchObject([
      { type: 'thinking', thinking: 'Hmm', signature: 'c2ln' },
      { type: 'text', text: 'Let me look.' },
      { type: 'tool_use', name: 'weather', input: { cityName: 'Łódź' } },
      { type: 'tool_use', name: 'clock', input: {} },
    ]);
    const results = content.slice(2).map(({ id }) => ({ type: 'tool_result', tool_use_id: id, content: 'ok' }));
    const next = (said, answered) =>
      messages.create({
        ...asked,
        messages: [...hi, { role: 'assistant', content: said }, { role: 'user', content: answered }],
      });
    await expect(next(content.slice(1), results)).rejects.toThrow('thinking block');
    await expect(next(content, results.slice(1))).rejects.toThrow('tool_result');
    expect((await next(content, results)).content).toEqual([{ type: 'text', text: 'Rain.' }]);
  });

  it('reads errors', async () => {
    const messages = await start([{ status: 429 }, { ...turn, failAfter: 4 }]);
    await expect(messages.create(asked)).rejects.toBeInstanceOf(Anthropic.RateLimitError);
    await expect(messages.stream(asked).finalMessage()).rejects.toThrow('overloaded_error');
    await expect(messages.create({ ...asked, temperature: 1 })).rejects.toBeInstanceOf(Anthropic.BadRequestError);
    await expect(messages.create({ ...asked, max_tokens: undefined })).rejects.toThrow('max_tokens');
    await expect((await start([], 'wrong')).create(asked)).rejects.toBeInstanceOf(Anthropic.AuthenticationError);
  });
});

describe('the Gemini SDK', () => {
  async function start(turns, apiKey = KEY) {
    const { baseUrl } = await serve('gemini', turns);
    return new GoogleGenAI({ vertexai: false, apiKey, httpOptions: { baseUrl, retryOptions: { attempts: 1 } } }).models;
  }
  const question = { role: 'user', parts: [{ text: 'Hi' }] };
  const tools = [{ functionDeclarations: [{ name: 'weather', parametersJsonSchema: weather.function.parameters }] }];
  const asked = { model: 'gemini-3.5-flash', contents: [question], config: { systemInstruction: 'Be brief.', tools } };

  it.each([
    ['whole', async (models) => [await models.generateContent(asked)]],
    ['streamed', async (models) => Array.fromAsync(await models.generateContentStream(asked))],
  ])('reads text and function calls, %s, and may answer them', async (_, ask) => {
    const models = await start([turn, { text: 'Rain.' }]);
    const responses = await ask(models);
    const parts = responses.flatMap(({ candidates }) => candidates[0].content.parts);
    expect(parts.map(({ text }) => text).join('')).toBe('Let me look.');
    expect(responses.flatMap(({ functionCalls }) => functionCalls ?? [])).toEqual([
      { name: 'weather', args: { cityName: 'Łódź' } },
      { name: 'clock', args: {} },
    ]);
    expect(responses.at(-1)).toMatchObject({
      candidates: [{ finishReason: 'STOP' }],
      usageMetadata: { promptTokenCount: 7, candidatesTokenCount: 3 },
    });
    const calls = parts.filter(({ functionCall }) => functionCall);
    const results = {
      role: 'user',
      parts: toolCalls.map(({ name }) => ({ functionResponse: { name, response: {} } })),
    };
    const next = (said) =>
      models.generateContent({ ...asked, contents: [question, { role: 'model', parts: said }, results] });
    await expect(next(calls.map(({ functionCall }) => ({ functionCall })))).rejects.toThrow('thought_signature');
    expect((await next(calls)).text).toBe('Rain.');
  });

  it('reads embeddings', async () => {
    const asked = { model: 'gemini-embedding-001', contents: ['ab', 'abcd'], config: { outputDimensionality: 2 } };
    const { embeddings } = await (await start([])).embedContent(asked);
    expect(embeddings).toEqual([{ values: [2, 1] }, { values: [4, 2] }]);
  });

  it('reads errors', async () => {
    const refused = (await start([{ status: 429 }])).generateContent(asked);
    await expect(refused).rejects.toMatchObject({ status: 429, message: expect.stringContaining('EXHAUSTED') });
    await expect((await start([], 'wrong')).generateContent(asked)).rejects.toMatchObject({ status: 401 });
  });
});
