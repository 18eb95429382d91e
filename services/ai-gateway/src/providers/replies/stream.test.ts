import { providerNames } from '@warren/contracts';
import fc from 'fast-check';
import {
  assembled,
  callOptions,
  failureOf,
  offline,
  requestOf,
  sse,
  targetOf,
  useRig,
} from '../../upstream/test-support/rig.ts';

const { serve } = useRig();

async function chunksOf(provider, ...pieces) {
  const { upstream } = offline(pieces.map((piece) => Buffer.from(piece)));
  return Array.fromAsync((await upstream.streamChat([targetOf(provider)], requestOf(), callOptions())).chunks);
}
const delta = (fields, finish_reason = undefined) => ({ choices: [{ delta: fields, finish_reason }] });
const announcements = (chunks) =>
  chunks.flatMap(({ choices }) => choices[0]?.delta.tool_calls ?? []).filter(({ id }) => id);

describe.each(providerNames)('a stream of %s', (provider) => {
  const toolCalls = [
    { name: 'pay', arguments: { amount: '5€ 😀' } },
    { name: 'log', arguments: { line: 'a\nb' } },
  ];

  /** The bytes that the stand-in sends for text and then two calls. */
  async function recording() {
    const model = await serve(provider, [{ text: 'Zażółć 😀 it', toolCalls }]);
    await model.chunks();
    const { url, headers, body } = model.requests[0];
    const response = await fetch(new URL(url, model.baseUrl), { method: 'POST', headers, body });
    return Buffer.from(await response.arrayBuffer());
  }

  it('gives the same text, calls and usage however its bytes are split', async () => {
    const bytes = await recording();
    const everyByte = [...bytes.keys()];
    const property = fc.asyncProperty(fc.uniqueArray(fc.nat(bytes.length - 1), { maxLength: 60 }), async (cuts) => {
      const edges = [0, ...cuts.toSorted((one, other) => one - other)];
      const chunks = await chunksOf(provider, ...edges.map((edge, at) => bytes.subarray(edge, edges[at + 1])));
      const { message, finish_reason } = (await assembled(chunks)).choices[0];
      expect([message.content, finish_reason]).toEqual(['Zażółć 😀 it', 'tool_calls']);
      expect(message.tool_calls.map((call) => JSON.parse(call.function.arguments))).toEqual(
        toolCalls.map((call) => call.arguments),
      );
      expect(announcements(chunks)).toMatchObject([
        { index: 0, type: 'function', function: { name: 'pay' } },
        { index: 1, type: 'function', function: { name: 'log' } },
      ]);
      expect(new Set(announcements(chunks).map(({ id }) => id)).size).toBe(2);
      expect(chunks.filter(({ choices }) => choices[0]?.delta.role)).toEqual([chunks[0]]);
      expect(chunks.filter(({ usage }) => usage)).toEqual([{ ...chunks.at(-1), choices: [] }]);
    });
    await fc.assert(property, { seed: 6, numRuns: 40, examples: [[everyByte]] });
  });

  it('never passes for complete when it ends before its finish', async () => {
    const bytes = await recording();
    const finish = bytes.toString('latin1').search(/"(?:finish_reason|stop_reason|finishReason)":"/);
    const property = fc.asyncProperty(fc.nat(finish), async (length) => {
      const error = await failureOf(chunksOf(provider, bytes.subarray(0, length)));
      expect(error).toMatchObject({ name: 'AiError', status: 502, code: 'upstream_truncated' });
    });
    await fc.assert(property, { seed: 6, numRuns: 100, examples: [[0], [finish]] });
  });
});

describe('an OpenAI-compatible stream', () => {
  it('has its usage moved from the finishing chunk to one of its own', async () => {
    const usage = { prompt_tokens: 7, completion_tokens: 3, total_tokens: 10 };
    const chunks = await chunksOf('openai', sse({ ...delta({ content: 'A' }, 'stop'), usage }, '[DONE]'));
    expect(chunks.map((chunk) => [chunk.choices.length, chunk.usage])).toEqual([
      [1, undefined],
      [0, usage],
    ]);
  });

  it.each([
    ['[DONE]', sse(delta({ content: 'A' }), delta({}, 'stop'))],
    ['a finish_reason', sse({ choices: [] }, delta({ content: 'A' }), '[DONE]')],
    ['its last blank line', `: ping\n\n${sse(delta({ content: 'A' }, 'stop')).trimEnd()}`],
  ])('may lack ids, a role, usage and %s', async (_, body) => {
    const chunks = await chunksOf('openai', body);
    expect(new Set(chunks.map(({ id }) => id)).size).toBe(1);
    expect((await assembled(chunks)).choices).toMatchObject([{ message: { content: 'A' }, finish_reason: 'stop' }]);
  });

  const [f, g] = [
    { name: 'f', arguments: '{"a":1}' },
    { name: 'g', arguments: '{}' },
  ];
  it.each([
    ['no ids or indexes', [{ function: f }, { function: { name: 'g' } }]],
    [
      'one index for all',
      [
        { index: 0, id: 'a', function: f },
        { index: 0, id: 'b', function: g },
      ],
    ],
    [
      'a late name, and pieces in any order',
      [
        { index: 3, id: 'a', function: { arguments: '{"a"' } },
        { index: 3, function: { name: 'f' } },
        { index: 5, id: 'b', function: g },
        { index: 3, id: 'a', function: { name: 'f', arguments: ':1}' } },
      ],
    ],
  ])('may have tool calls with %s', async (_, calls) => {
    const chunks = await chunksOf('openai', sse(...calls.map((call) => delta({ tool_calls: [call] })), '[DONE]'));
    expect(announcements(chunks).map(({ index }) => index)).toEqual([0, 1]);
    expect((await assembled(chunks)).choices).toMatchObject([
      { message: { tool_calls: [{ function: f }, { function: g }] }, finish_reason: 'tool_calls' },
    ]);
  });

  it('is cut short if one of its choices is', async () => {
    const body = sse({ choices: [0, 1].map((index) => ({ index, delta: {} })) }, delta({}, 'stop'));
    await expect(chunksOf('openai', body)).rejects.toMatchObject({ code: 'upstream_truncated' });
  });
});

it("counts Anthropic's cached tokens, and passes over types that it does not know", async () => {
  const usage = { input_tokens: 1, cache_creation_input_tokens: 20, cache_read_input_tokens: 300 };
  const body = sse(
    { type: 'message_start', message: { usage } },
    { type: 'novelty' },
    { type: 'content_block_start', index: 0, content_block: { type: 'server_tool_use' } },
    { type: 'content_block_delta', index: 0, delta: { type: 'input_json_delta', partial_json: '{}' } },
    { type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage: { input_tokens: null, output_tokens: 4 } },
  );
  expect(await assembled(await chunksOf('anthropic', body))).toMatchObject({
    choices: [{ finish_reason: 'stop' }],
    usage: { prompt_tokens: 321, completion_tokens: 4, prompt_tokens_details: { cached_tokens: 300 } },
  });
});

describe('a Gemini stream', () => {
  it('counts thoughts as output, and keeps them out of the content', async () => {
    const content = { parts: [{ text: 'Hmm', thought: true }, { text: 'A' }] };
    const usageMetadata = { promptTokenCount: 1, candidatesTokenCount: 20, thoughtsTokenCount: 300 };
    const chunks = await chunksOf('gemini', sse({ candidates: [{ content, finishReason: 'STOP' }], usageMetadata }));
    expect(chunks).toMatchObject([
      { choices: [{ delta: { content: 'A', reasoning_content: 'Hmm' } }] },
      { choices: [{ finish_reason: 'stop' }] },
      { usage: { completion_tokens: 320, total_tokens: 321 } },
    ]);
  });

  it('finishes once, after its last call, though each response says STOP', async () => {
    const parts = [{ text: 'A' }, { functionCall: { name: 'f' } }, { functionCall: { name: 'f' } }];
    const responses = parts.map((part) => ({ candidates: [{ content: { parts: [part] }, finishReason: 'STOP' }] }));
    const chunks = await chunksOf('gemini', sse(...responses));
    expect(announcements(chunks).map(({ index }) => index)).toEqual([0, 1]);
    expect(chunks.map(({ choices }) => choices[0].finish_reason)).toEqual([null, null, null, 'tool_calls']);
  });

  it('reports a blocked prompt as filtered', async () => {
    const chunks = await chunksOf('gemini', sse({ promptFeedback: { blockReason: 'SAFETY' } }));
    expect((await assembled(chunks)).choices[0].finish_reason).toBe('content_filter');
  });

  it('fails on a malformed call', async () => {
    const body = sse({ candidates: [{ finishReason: 'MALFORMED_FUNCTION_CALL' }] });
    await expect(chunksOf('gemini', body)).rejects.toThrow('MALFORMED_FUNCTION_CALL');
  });
});
