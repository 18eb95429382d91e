import { fieldPath } from '../../basics/refusal.ts';
import { chatRequestSchema, completionRequestSchema, embeddingsRequestSchema } from './requests.ts';

const user = { role: 'user', content: 'Hi' };
const chat = { model: 'm', messages: [user] };
const tool = { type: 'function', function: { name: 'f' } };
const call = { id: 'c', type: 'function', function: { name: 'f', arguments: '{"userId":1}' } };
const faultsOf = (schema, value) => schema.safeParse(value).error?.issues.map(({ path }) => fieldPath(path));

describe('a chat request', () => {
  it('takes camelCase at every level, and reads its own output', () => {
    const image = { url: 'https://example.com/a.png', detail: 'low' };
    const parsed = chatRequestSchema.parse({
      model: 'm',
      messages: [
        { role: 'developer', content: [{ type: 'imageUrl', imageUrl: image }] },
        { role: 'assistant', toolCalls: [call] },
        { role: 'tool', toolCallId: 'c', content: '' },
      ],
      ...{ maxTokens: 5, maxCompletionTokens: 6, topP: 0.5, toolChoice: 'none', topLogprobs: 2 },
      streamOptions: { includeUsage: true },
      responseFormat: { type: 'json_schema', jsonSchema: { name: 'n' } },
    });
    expect(parsed).toStrictEqual({
      model: 'm',
      messages: [
        { role: 'developer', content: [{ type: 'image_url', image_url: image }] },
        { role: 'assistant', tool_calls: [call] },
        { role: 'tool', tool_call_id: 'c', content: '' },
      ],
      ...{ max_tokens: 5, max_completion_tokens: 6, top_p: 0.5, tool_choice: 'none', top_logprobs: 2 },
      stream_options: { include_usage: true },
      response_format: { type: 'json_schema', json_schema: { name: 'n' } },
    });
    expect(chatRequestSchema.parse(parsed)).toStrictEqual(parsed);
  });

  it.each([
    { maxTokens: 1, max_tokens: 2 },
    { max_tokens: 2, maxTokens: 1 },
  ])('prefers snake_case in %j', (both) => {
    expect(chatRequestSchema.parse({ ...chat, ...both })).toStrictEqual({ ...chat, max_tokens: 2 });
  });

  it("passes on the user's own objects and unknown fields, untouched", () => {
    const own = JSON.parse('{"maxTokens":{"topP":1},"__proto__":{"a":1}}');
    const parsed = chatRequestSchema.parse({
      ...{ ...chat, metadata: own, logitBias: own, guidedJson: own },
      tools: [{ type: 'function', function: { name: 'f', parameters: own } }],
      responseFormat: { type: 'json_schema', jsonSchema: { name: 'n', schema: own } },
    });
    const { metadata, logit_bias, guidedJson, tools, response_format } = parsed;
    const kept = [metadata, logit_bias, guidedJson, tools[0].function.parameters, response_format.json_schema.schema];
    for (const each of kept) expect(each).toBe(own);
  });

  it.each([
    ['model', { model: '' }],
    ['messages', { messages: undefined }],
    ['messages', { messages: [] }],
    ['messages[1]', { messages: [user, null] }],
    ['messages[0].role', { messages: [{ role: 'robot', content: '' }] }],
    ['messages[0].content', { messages: [{ role: 'user' }] }],
    ['messages[0].content', { messages: [{ role: 'user', content: 7 }] }],
    ['messages[0].content[0].text', { messages: [{ role: 'user', content: [{ type: 'text' }] }] }],
    ['messages[0].content[0].image_url', { messages: [{ role: 'user', content: [{ type: 'image_url' }] }] }],
    ['messages[0].tool_call_id', { messages: [{ role: 'tool', content: '' }] }],
    ['messages[0].tool_calls[0].id', { messages: [{ role: 'assistant', tool_calls: [{ ...call, id: 1 }] }] }],
    ['tools', { tools: 'f', tool_choice: tool }],
    ['tools[0].function.name', { tools: [{ type: 'function', function: {} }], tool_choice: tool }],
    ['tools[0].function.parameters', { tools: [{ type: 'function', function: { name: 'f', parameters: [] } }] }],
    ['tool_choice', { tool_choice: 'always' }],
    ['tool_choice', { tool_choice: 'required' }],
    ['tool_choice', { tools: [tool], tool_choice: { type: 'function', function: { name: 'g' } } }],
    ['tool_choice.function', { tools: [tool], tool_choice: { type: 'function' } }],
    ['response_format.type', { response_format: { type: 'xml' } }],
    ['response_format.json_schema', { response_format: { type: 'json_schema' } }],
    ['temperature', { temperature: 2.1 }],
    ['top_p', { topP: -1 }],
    ['max_tokens', { maxTokens: 1.5 }],
    ['max_completion_tokens', { max_completion_tokens: 0 }],
    ['n', { n: 129 }],
    ['stop[1]', { stop: ['a', 1] }],
    ['stream', { stream: 'yes' }],
    ['stream_options.include_usage', { stream_options: { include_usage: 1 } }],
  ])('names %s in %j', (field, fields) => {
    expect(faultsOf(chatRequestSchema, { ...chat, ...fields })).toEqual([field]);
  });

  it('stops at the first of many bad items', () => {
    expect(faultsOf(chatRequestSchema, { ...chat, messages: Array(1e6).fill(1) })).toEqual(['messages[0]']);
  });
});

describe.each([
  ['prompt', completionRequestSchema],
  ['input', embeddingsRequestSchema],
])('the field %s', (field, schema) => {
  it.each([['a'], [['a', 'b']], [[1, 2]], [[[1], [2, 3]]]])('takes %j', (value) => {
    expect(schema.parse({ model: 'm', [field]: value })[field]).toEqual(value);
  });

  it.each([
    [undefined, ''],
    [[], ''],
    [[1, 'a'], ''],
    [['a', 1], '[1]'],
    [[[1], []], '[1]'],
  ])('refuses %j', (value, place) => {
    expect(faultsOf(schema, { model: 'm', [field]: value })).toEqual([field + place]);
  });
});
