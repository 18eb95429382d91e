import { completionRequestSchema, embeddingsRequestSchema, providerNames } from '@warren/contracts';
import { startHttpServer } from '@warren/testing';
import { callOptions, failureOf, offline, requestOf, targetOf, useRig, weather } from '../upstream/test-support/rig.ts';
import { knownModel } from './known-models.ts';

const { serve, track, guarded } = useRig();
const hi = { role: 'user', content: 'Hi' };
const toolCalls = [{ name: 'weather', arguments: { cityName: 'Łódź', id: 9007199254740993n } }, { name: 'clock' }];
const standard = ({ id, type, function: { name, arguments: text } }) => ({
  id,
  type,
  function: { name, arguments: text },
});

/** What a client sends next if it keeps only the standard fields, and finishes its tools in reverse. */
function answering({ choices: [{ message }] }) {
  const calls = message.tool_calls.map(standard);
  const results = calls.map(({ id, function: { name } }) => ({ role: 'tool', tool_call_id: id, content: name }));
  const messages = [hi, { role: 'assistant', content: message.content, tool_calls: calls }, ...results.reverse()];
  return { tools: [weather], messages };
}

describe.each(providerNames.flatMap((provider) => ['whole', 'streamed'].map((mode) => [provider, mode])))(
  '%s, %s',
  (provider, mode) => {
    it('chats', async () => {
      const model = await serve(provider, [{ text: 'A b\0 \ud83d', usage: { input: 7, output: 3 } }]);
      const reply = await model[mode]({ messages: [{ role: 'system', content: 'Be brief.' }, hi] });
      expect(reply).toMatchObject({
        model: model.target.model,
        choices: [{ index: 0, message: { role: 'assistant', content: 'A b\0 \ud83d' }, finish_reason: 'stop' }],
        usage: { prompt_tokens: 7, completion_tokens: 3, total_tokens: 10 },
      });
      expect(model.requests[0]).toMatchObject({
        model: model.target.model,
        messages: [
          { role: 'system', text: 'Be brief.' },
          { role: 'user', text: 'Hi' },
        ],
      });
    });

    it.each([
      ['length', 'length'],
      ['filtered', 'content_filter'],
    ])('reports the finish %s, and no usage that it was not told', async (finish, reason) => {
      const reply = await (await serve(provider, [{ text: 'A', finish, usage: null }]))[mode]();
      expect([reply.choices[0].finish_reason, reply.usage]).toEqual([reason, undefined]);
    });

    it('makes two tool calls after text, and takes their results', async () => {
      const model = await serve(provider, [{ text: 'Let me look.', toolCalls }, { text: 'Rain.' }]);
      const reply = await model[mode]({ tools: [weather] });
      const { message, finish_reason } = reply.choices[0];
      expect([message.content, finish_reason]).toEqual(['Let me look.', 'tool_calls']);
      expect(new Set(message.tool_calls.map(({ id }) => id)).size).toBe(2);
      expect(message.tool_calls.map((call) => call.function)).toMatchObject([
        { name: 'weather', arguments: '{"cityName":"Łódź","id":9007199254740993}' },
        { name: 'clock', arguments: '{}' },
      ]);
      expect((await model[mode](answering(reply))).choices[0].message.content).toBe('Rain.');
      const { body, messages } = model.requests[1];
      expect(messages.filter(({ role }) => role === 'tool')).toHaveLength(2);
      expect(body).toContain('9007199254740993');
      expect(body).toContain(JSON.stringify(weather.function.parameters));
    });

    it.each(providerNames)('hands a conversation with tools over to %s', async (other) => {
      const thinking = { text: 'Hmm', signature: 'c2ln' };
      const reply = await (await serve(provider, [{ thinking, toolCalls }]))[mode]({ tools: [weather] });
      const next = await (await serve(other)).whole(answering(reply));
      expect(next.choices[0].message.content).toBe('Hello there.');
    });

    it('completes a prompt', async () => {
      const { upstream, target, requests } = await serve(provider);
      const call = [[target], completionRequestSchema.parse({ model: 'mine', prompt: 'Once' }), callOptions()];
      const replies =
        mode === 'whole'
          ? [(await upstream.complete(...call)).reply]
          : await Array.fromAsync((await upstream.streamCompletion(...call)).chunks);
      expect(replies.map(({ choices }) => choices[0]?.text).join('')).toBe('Hello there.');
      expect(replies.at(-1)).toMatchObject({ object: 'text_completion', usage: { total_tokens: 15 } });
      expect(requests.map(({ route }) => route)).toEqual([provider === 'openai' ? 'completions' : 'chat']);
    });
  },
);

describe.each(['whole', 'streamed'])('signed thoughts, %s, on another replica', (mode) => {
  it("returns Gemini's signature on its call, and on no other", async () => {
    const calls = [{ name: 'weather', signature: 'c2ln', id: 'fc1' }, { name: 'clock' }];
    const reply = await (await serve('gemini', [{ toolCalls: calls }]))[mode]({ tools: [weather] });
    const replica = await serve('gemini');
    await replica[mode](answering(reply));
    const [, { parts: called }, { parts: results }] = replica.sent().contents;
    expect(called.map(({ thoughtSignature }) => thoughtSignature)).toEqual(['c2ln', undefined]);
    expect(results[0]).toEqual({ functionResponse: { id: 'fc1', name: 'weather', response: { output: 'weather' } } });
  });

  it("returns Anthropic's thinking unchanged", async () => {
    const turn = { thinking: { text: 'Hmm… \ud83d', signature: 'c2ln+/=' }, text: 'So.', toolCalls };
    const thinking = { type: 'enabled', budget_tokens: 1024 };
    const reply = await (await serve('anthropic', [turn]))[mode]({ tools: [weather], thinking });
    const replica = await serve('anthropic');
    await replica[mode]({ ...answering(reply), thinking });
    expect(replica.sent().messages[1].content).toMatchObject([
      { type: 'thinking', thinking: 'Hmm… \ud83d', signature: 'c2ln+/=' },
      { type: 'text' },
      { id: expect.stringMatching(/^toolu_[\da-f]+$/) },
      { type: 'tool_use' },
    ]);
  });
});

describe('settings', () => {
  const schema = { type: 'object', properties: { firstName: { type: 'string' } } };
  const shaped = (strict) => ({ response_format: { type: 'json_schema', json_schema: { name: 'n', schema, strict } } });
  const named = { tools: [weather], tool_choice: { type: 'function', function: { name: 'weather' } } };
  const sampling = { max_tokens: 9, temperature: 1.5, top_p: 0.5, stop: 'END' };

  it.each([
    ['openai', { ...sampling, ...named, seed: 1 }, { ...sampling, ...named, seed: 1 }],
    ['anthropic', {}, { max_tokens: 128_000 }],
    ['anthropic', sampling, { max_tokens: 9, temperature: 1, top_p: 0.5, stop_sequences: ['END'] }],
    ['anthropic', named, { tool_choice: { type: 'tool', name: 'weather' } }],
    [
      'anthropic',
      { tools: [weather], tool_choice: 'required', parallel_tool_calls: false },
      { tool_choice: { type: 'any', disable_parallel_tool_use: true } },
    ],
    ['anthropic', shaped(true), { output_config: { format: { type: 'json_schema', schema } } }],
    ['anthropic', { response_format: { type: 'json_object' } }, { system: expect.stringContaining('JSON object') }],
    ['anthropic', { reasoning_effort: 'minimal' }, { output_config: { effort: 'low' } }],
    ['gemini', sampling, { generationConfig: { maxOutputTokens: 9, temperature: 1.5, stopSequences: ['END'] } }],
    ['gemini', named, { toolConfig: { functionCallingConfig: { mode: 'ANY', allowedFunctionNames: ['weather'] } } }],
    ['gemini', shaped(), { generationConfig: { responseMimeType: 'application/json', responseJsonSchema: schema } }],
    ['gemini', { reasoning_effort: 'low' }, { generationConfig: { thinkingConfig: { thinkingLevel: 'LOW' } } }],
  ])('reach %s: %j', async (provider, fields, expected) => {
    const model = await serve(provider);
    await model.whole(fields);
    expect(model.sent()).toMatchObject(expected);
  });

  it.each([
    ['openai', 'Unknown field: stream_options', {}, { stream_options: undefined }],
    ['openai', "Use 'max_completion_tokens', not 'max_tokens'", { max_tokens: 9 }, { max_completion_tokens: 9 }],
    ['anthropic', '`temperature` is deprecated for this model.', { temperature: 0 }, { temperature: undefined }],
    ['anthropic', 'output_config.format.schema: open', shaped(), { system: expect.stringContaining('firstName') }],
  ])('are amended once when %s says "%s"', async (provider, message, fields, expected) => {
    const model = await serve(provider, [{ status: 400, message }]);
    await expect(model.streamed(fields)).rejects.toMatchObject({ status: 400 });
    expect(model.requests).toHaveLength(2);
    for (const [field, value] of Object.entries(expected)) expect(model.sent()[field]).toEqual(value);
  });

  it('never trade a strict schema for a wish', async () => {
    const model = await serve('anthropic', [{ status: 400, message: 'output_config.format.schema: open' }]);
    await expect(model.whole(shaped(true))).rejects.toThrow('schema: open');
    expect(model.requests).toHaveLength(1);
  });

  it('take the fence off JSON that Anthropic was asked for in words', async () => {
    const model = await serve('anthropic', [{ text: '```json\n{"a":1}\n```' }]);
    const { choices } = await model.whole({ response_format: { type: 'json_object' } });
    expect(choices[0].message.content).toBe('{"a":1}');
  });

  it('hold Gemini to one call at a time', async () => {
    const model = await serve('gemini', [{ toolCalls }]);
    const { choices } = await model.streamed({ tools: [weather], parallel_tool_calls: false });
    expect(choices[0].message.tool_calls).toMatchObject([{ function: { name: 'weather' } }]);
  });

  const call = (text) => ({ role: 'assistant', tool_calls: [{ id: 'c', function: { name: 'f', arguments: text } }] });
  const saying = (part) => ({ messages: [{ role: 'user', content: [part] }] });
  it.each([
    ['anthropic', 'n', { n: 2 }],
    ['anthropic', 'logprobs', { logprobs: true }],
    ['gemini', 'logit_bias', { logit_bias: { 1: 1 } }],
    ['gemini', 'messages[0].content[0].type', saying({ type: 'input_audio', input_audio: {} })],
    ['gemini', 'messages[0].content[0].image_url.url', saying({ type: 'image_url', image_url: 'cat.png' })],
    ['gemini', 'messages[1].tool_call_id', { messages: [hi, { role: 'tool', tool_call_id: 'c', content: '' }] }],
    ['anthropic', 'messages[1].tool_calls[0].function.arguments', { messages: [hi, call('{"a":')] }],
    ['anthropic', 'messages[2]', { messages: [hi, call('{}'), hi] }],
    ['anthropic', 'messages', { messages: [hi, { role: 'assistant', content: 'A' }, { role: 'user', content: '' }] }],
  ])('that %s cannot honour are refused: %s', async (provider, param, fields) => {
    const model = await serve(provider);
    await expect(model.whole(fields)).rejects.toMatchObject({ status: 400, param });
    expect(model.requests).toEqual([]);
  });
});

describe('images', () => {
  const showing = (url) => ({ messages: [{ role: 'user', content: [{ type: 'image_url', image_url: { url } }] }] });
  const host = async (status = 200, type = 'image/png') =>
    track(await startHttpServer((_, response) => response.writeHead(status, { 'content-type': type }).end('png')));

  it.each([
    ['anthropic', '"source":{"type":"base64","media_type":"image/png","data":"cG5n"}'],
    ['gemini', '"inlineData":{"mimeType":"image/png","data":"cG5n"}'],
  ])('reach %s from a data URL, and from a link that is fetched without the key', async (provider, expected) => {
    const [model, images] = [await serve(provider), await host()];
    await model.whole(showing('data:image/png;base64,cG5n'));
    await model.whole(showing(images.url));
    expect(model.requests.map(({ body }) => body.includes(expected))).toEqual([true, true]);
    expect(Object.keys(images.requests[0].headers).sort()).toEqual(['connection', 'host']);
  });

  it.each(['openai', 'anthropic'])('are left for %s to fetch', async (provider) => {
    const model = await serve(provider);
    await model.whole(showing('https://images.test/a.png'));
    expect(model.requests[0].body).toContain('"url":"https://images.test/a.png"');
  });

  it.each([
    [404, 'image/png', '404'],
    [200, 'text/html', 'Content-Type'],
  ])('are refused when their link gives %i %s', async (status, type, cause) => {
    const error = await failureOf((await serve('gemini')).whole(showing((await host(status, type)).url)));
    expect(error).toMatchObject({ status: 400, code: 'invalid_image_url', message: expect.stringContaining(cause) });
  });

  it('are fetched only through the egress guard', async () => {
    const [{ target }, images] = [await serve('gemini'), await host()];
    const error = await failureOf(guarded([]).chat([target], requestOf(showing(images.url)), callOptions()));
    expect(error).toMatchObject({ status: 400, message: expect.stringContaining('WARREN_EGRESS_ALLOW') });
    expect(images.requests).toEqual([]);
  });
});

describe('completions', () => {
  const complete = ({ upstream, target }, fields, method = 'complete') =>
    upstream[method]([target], completionRequestSchema.parse({ model: 'mine', ...fields }), callOptions());

  it.each(['complete', 'streamCompletion'])('go through chat when the route is missing (%s)', async (method) => {
    const model = await serve('openai', [{ status: 404 }, { text: 'A' }]);
    await complete(model, { prompt: 'Once' }, method);
    expect(model.requests).toMatchObject([{ route: 'completions' }, { route: 'chat', messages: [{ text: 'Once' }] }]);
  });

  it.each([{ prompt: ['a', 'b'] }, { prompt: [1] }, { suffix: 'z' }, { echo: true }])(
    'refuse %j through chat',
    async (fields) => {
      const error = await failureOf(complete(await serve('gemini'), { prompt: 'a', ...fields }));
      expect(error).toMatchObject({ status: 400, param: Object.keys(fields)[0] });
    },
  );
});

describe('embeddings', () => {
  const floats = [1, -2, 0.5, 0.25];
  const base64 = 'AACAPwAAAMAAAAA/AACAPg==';
  const embed = async ({ upstream, target }, fields) =>
    (
      await upstream.embed(
        [target],
        embeddingsRequestSchema.parse({ model: 'm', input: 'a', ...fields }),
        callOptions(),
      )
    ).reply;
  const giving = (...data) => ({ raw: JSON.stringify({ data }) });

  it.each([
    ['openai', giving({ embedding: floats })],
    ['openai', giving({ embedding: base64 })],
    ['gemini', { embeddings: [floats] }],
  ])('come as asked, when %s gives %j', async (provider, turn) => {
    const model = await serve(provider, [turn]);
    expect((await embed(model, { encodingFormat: 'base64' })).data[0].embedding).toBe(base64);
    expect((await embed(model)).data).toEqual([{ object: 'embedding', index: 0, embedding: floats }]);
  });

  it.each([
    ['openai', 1],
    ['gemini', 3],
  ])('keep the order and the dimensions of a long list at %s', async (provider, calls) => {
    const model = await serve(provider);
    const input = Array.from({ length: 250 }, (_, at) => 'a'.repeat(at + 1));
    const { data } = await embed(model, { input, dimensions: 1 });
    expect(data.map(({ embedding }) => embedding)).toEqual(input.map(({ length }) => [length]));
    expect(model.requests).toHaveLength(calls);
  });

  it.each([giving(), giving({ embedding: ['a'] }), giving({ embedding: 'AAA=' }), giving({ embedding: '/////w==' })])(
    'are not made of %j',
    async (turn) => {
      const error = await failureOf(embed(await serve('openai', [turn])));
      expect(error).toMatchObject({ status: 502, code: 'upstream_invalid_reply' });
    },
  );

  it.each([
    ['anthropic', {}, 'model'],
    ['gemini', { input: [1, 2] }, 'input'],
  ])('are refused for %s with %j', async (provider, fields, param) => {
    await expect(embed(await serve(provider), fields)).rejects.toMatchObject({ status: 400, param });
  });
});

it.each([
  ['openai', {}, 'https://api.openai.com/v1/chat/completions'],
  ['anthropic', {}, 'https://api.anthropic.com/v1/messages'],
  ['gemini', {}, 'https://generativelanguage.googleapis.com/v1beta/models/gemini-3.5-flash:generateContent'],
  ['anthropic', { baseUrl: 'http://proxy.test/a/v1/' }, 'http://proxy.test/a/v1/messages'],
  [
    'gemini',
    { baseUrl: 'http://proxy.test/v1', model: 'models/../a?b' },
    'http://proxy.test/v1/models/..%2Fa%3Fb:generateContent',
  ],
])('would address %s with %j at %s', async (provider, settings, url) => {
  const { upstream, sent } = offline([]);
  await failureOf(upstream.chat([targetOf(provider, settings)], requestOf(), callOptions()));
  expect(sent).toMatchObject([{ url }]);
});

it.each([
  ['gpt-4', 'openai', 8192],
  ['gpt-4o-mini', 'openai', 128_000],
  ['ft:gpt-4.1-mini:acme', 'openai', 1_047_576],
  ['claude-sonnet-4-20250514', 'anthropic', 200_000],
  ['claude-sonnet-4-6', 'anthropic', 1_000_000],
  ['models/gemini-2.0-flash', 'gemini', 1_048_576],
  ['llama3.2:3b', undefined, undefined],
])('knows %s', (model, provider, contextWindow) => {
  expect([knownModel(model)?.provider, knownModel(model)?.contextWindow]).toEqual([provider, contextWindow]);
});
