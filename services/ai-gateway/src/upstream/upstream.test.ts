import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { aiErrorSchema, limits, providerNames } from '@warren/contracts';
import { eventually, freePort, startHttpServer } from '@warren/testing';
import fc from 'fast-check';
import { redact } from './redact.ts';
import { MOST_EVENT_CHARACTERS } from './server-events.ts';
import { callOptions, failureOf, KEY, offline, requestOf, sse, targetOf, useRig } from './test-support/rig.ts';

const { serve, guarded, track } = useRig();
const fine = { text: 'Fine.' };
const atOnce = { 'retry-after-ms': '0' };
const contentOf = ({ choices }) => choices[0].message.content;

describe('a call', () => {
  it("sends the caller's headers, and no key where there is none", async () => {
    const reply = JSON.stringify({ choices: [{ message: { content: 'A' } }], extra: 1 });
    const server = track(await startHttpServer((_, response) => response.end(reply)));
    const target = targetOf('openai', { baseUrl: `${server.url}/v1/`, apiKey: undefined });
    const options = { ...callOptions(), headers: { 'x-user-id': 'ann' } };
    expect((await guarded(['127.0.0.1']).chat([target], requestOf(), options)).reply).toMatchObject({
      ...{ id: expect.any(String), model: 'gpt-4o', extra: 1 },
      choices: [{ index: 0, message: { role: 'assistant' }, finish_reason: 'stop' }],
    });
    expect(server.requests).toMatchObject([{ url: '/v1/chat/completions', headers: { 'x-user-id': 'ann' } }]);
    expect(server.requests[0].headers).not.toHaveProperty('authorization');
  });

  it('goes through the egress guard', async () => {
    const { target, requests } = await serve('openai');
    await expect(guarded([]).chat([target], requestOf(), callOptions())).rejects.toThrow('WARREN_EGRESS_ALLOW');
    expect(requests).toEqual([]);
  });

  it('follows no redirect', async () => {
    const other = await serve('openai');
    const model = await serve('openai', [{ status: 307, headers: { location: `${other.baseUrl}/chat/completions` } }]);
    await expect(model.whole()).rejects.toThrow('Redirects are not followed');
    expect(other.requests).toEqual([]);
  });

  it('says why a server cannot be reached', async () => {
    const model = await serve('openai', [], { baseUrl: `http://127.0.0.1:${await freePort()}` });
    await expect(model.whole()).rejects.toThrow('ECONNREFUSED');
  });
});

describe('retries', () => {
  it.each([
    ...[408, 409, 429, 500, 503, 529].map((status) => ({ status, headers: atOnce })),
    ...[{ cut: true }, { cut: 0 }, { stall: true }, { stall: 0 }, { failAfter: 0 }],
  ])('get over %j', async (failure) => {
    const model = await serve('openai', [{ ...fine, ...failure }, fine], { retries: 1, timeoutMs: 1000 });
    expect(contentOf(await model.streamed())).toBe('Fine.');
    expect(model.requests).toHaveLength(2);
  });

  it("get over an overload that follows Anthropic's message_start", async () => {
    const model = await serve('anthropic', [{ ...fine, failAfter: 2 }, fine], { retries: 1 });
    expect(contentOf(await model.streamed())).toBe('Fine.');
  });

  it('wait as long as they are told, and run out', async () => {
    const model = await serve('openai', [], { retries: 2 });
    const times = [];
    model.answer(() => (times.push(Date.now()), { status: 429, headers: { 'retry-after': '0.6' } }));
    await expect(model.whole()).rejects.toMatchObject({ status: 429, type: 'rate_limit_error', retryAfterMs: 600 });
    expect(times.slice(1).map((time, at) => time - times[at] >= 590)).toEqual([true, true]);
  });

  it.each([
    ['seconds', () => ({ headers: { 'retry-after': '3600' } })],
    ['milliseconds', () => ({ headers: { 'retry-after-ms': '3600000', 'retry-after': '1' } })],
    ['a date', () => ({ headers: { 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() } })],
    ["Gemini's body", () => ({ raw: JSON.stringify({ error: { details: [{}, { retryDelay: '3600s' }] } }) })],
  ])('leave a long wait in %s to the fallback, or else to the caller', async (_, wait) => {
    const model = await serve('gemini', [{ status: 429, ...wait() }], { retries: 2 });
    expect(((await failureOf(model.whole())).retryAfterMs / 60_000).toFixed()).toBe('60');
    expect(contentOf(await model.whole({}, [(await serve('openai', [fine])).target]))).toBe('Fine.');
    expect(model.requests).toHaveLength(2);
  });

  it('hand on a wait of at most a day', async () => {
    const model = await serve('openai', [{ status: 429, headers: { 'retry-after': '9'.repeat(30) } }]);
    await expect(model.whole()).rejects.toMatchObject({ status: 429, retryAfterMs: 86_400_000 });
  });

  it("do not wait past the caller's deadline", async () => {
    const model = await serve('openai', [{ status: 503, headers: { 'retry-after': '5' } }, fine], { retries: 1 });
    const call = model.upstream.chat([model.target], requestOf(), { ...callOptions(), deadline: Date.now() + 4000 });
    await expect(call).rejects.toMatchObject({ status: 503, retryAfterMs: 5000 });
  });

  it.each([
    ['openai', { status: 404 }],
    ['openai', { status: 500, headers: { 'x-should-retry': 'false' } }],
    ['openai', { status: 429, raw: '{"error":{"code":"insufficient_quota"}}' }],
    ['anthropic', { status: 429 }],
    ['anthropic', { status: 400, message: 'Your credit balance is too low' }],
    ['gemini', { status: 400, message: 'API key not valid.' }],
    ['gemini', { status: 403 }],
  ])('give way to the fallback at once when %s answers %j', async (provider, failure) => {
    const [model, fallback] = [await serve(provider, [failure], { retries: 3 }), await serve('openai')];
    const { target } = await model.upstream.chat([model.target, fallback.target], requestOf(), callOptions());
    expect([target, model.requests.length]).toEqual([fallback.target, 1]);
  });
});

describe('a fallback', () => {
  it.each([
    [400, {}],
    [413, {}],
    [401, { passthrough: true }],
  ])("is not tried for the caller's own %i", async (status, settings) => {
    const [model, fallback] = [await serve('openai', [{ status }], { retries: 1, ...settings }), await serve('gemini')];
    await expect(model.whole({}, [fallback.target])).rejects.toMatchObject({ status });
    expect([model.requests.length, fallback.requests.length]).toEqual([1, 0]);
  });

  it('that cannot take the request gives way to the next', async () => {
    const fallbacks = [(await serve('anthropic')).target, (await serve('gemini', [fine])).target];
    expect(contentOf(await (await serve('openai', [{ status: 500 }])).streamed({ n: 2 }, fallbacks))).toBe('Fine.');
  });

  it("that fails too is named in the first one's error", async () => {
    const fallback = await serve('gemini', [{ status: 500, message: 'Broken' }]);
    const error = await failureOf((await serve('anthropic', [{ status: 529 }])).whole({}, [fallback.target]));
    expect(error).toMatchObject({ status: 503, message: expect.stringMatching(/^anthropic: .*529.*gemini: .*Broken/) });
  });

  it.each([
    [{ stall: 2 }, 'upstream_timeout'],
    [{ cut: 2 }, 'upstream_truncated'],
    [{ failAfter: 2 }, 'upstream_error'],
  ])('is not tried after the first chunk, for %j', async (failure, code) => {
    const [model, fallback] = [await serve('openai', [], { retries: 1, timeoutMs: 1000 }), await serve('gemini')];
    const { promise: begun, resolve } = Promise.withResolvers();
    model.answer(() => ({
      text: (async function* () {
        yield await begun;
      })(),
      ...failure,
    }));
    const { chunks } = await model.upstream.streamChat([model.target, fallback.target], requestOf(), callOptions());
    resolve('A');
    await expect(Array.fromAsync(chunks)).rejects.toMatchObject({ name: 'AiError', code });
    expect([model.requests.length, fallback.requests.length]).toEqual([1, 0]);
  });
});

describe('the caller', () => {
  it.each([{ stall: true }, { status: 503, headers: { 'retry-after': '9' } }])(
    'may give up during %j',
    async (turn) => {
      const [model, fallback] = [await serve('openai', [turn], { retries: 1 }), await serve('gemini')];
      const controller = new AbortController();
      const call = failureOf(model.upstream.chat([model.target, fallback.target], requestOf(), controller));
      await eventually(() => expect(model.requests).toHaveLength(1));
      await sleep(50);
      controller.abort();
      expect(await call).toMatchObject({ name: 'AiError', code: 'cancelled' });
      await eventually(() => expect(model.requests).toMatchObject([{ aborted: 'stall' in turn }]));
      expect(fallback.requests).toEqual([]);
    },
  );

  it.each(['aborts', 'leaves the loop'])('ends the request when it %s in a stream', async (how) => {
    const { upstream, target, requests } = await serve('openai', [{ text: 'A b c', stall: 2 }]);
    const controller = new AbortController();
    const chunks = (await upstream.streamChat([target], requestOf(), controller)).chunks[Symbol.asyncIterator]();
    await chunks.next();
    if (how === 'aborts') controller.abort();
    else await chunks.return();
    await eventually(() => expect(requests[0].aborted).toBe(true));
  });

  it('holds the server back by not reading, and is not timed out for it', async () => {
    const [piece, pieces] = ['a'.repeat(64 * 1024), 600];
    let made = 0;
    function* text() {
      for (; made < pieces; made++) yield piece;
    }
    const { upstream, target } = await serve('openai', [{ text: text() }], { timeoutMs: 1000 });
    const { chunks } = await upstream.streamChat([target], requestOf(), callOptions());
    await sleep(1300);
    expect(made).toBeLessThan(pieces / 2);
    let length = 0;
    for await (const { choices } of chunks) length += choices[0]?.delta.content?.length ?? 0;
    expect(length).toBe(piece.length * pieces);
  });

  it('gets its end at [DONE], though the server stays on the line', async () => {
    const body = sse({ choices: [{ delta: { content: 'A' } }] }, '[DONE]');
    let isClosed = false;
    const server = await startHttpServer((_, response) => response.on('close', () => (isClosed = true)).write(body));
    const model = await serve('openai', [], { baseUrl: track(server).url });
    expect(contentOf(await model.streamed())).toBe('A');
    await eventually(() => expect(isClosed).toBe(true));
  });
});

describe.each(providerNames)('an error of %s', (provider) => {
  it("is not the caller's 401 when the key is refused", async () => {
    const error = await failureOf((await serve(provider, [], { apiKey: 'sk-Wr0ngKey77' })).whole());
    expect(error).toMatchObject({ status: 502, code: 'upstream_credential_refused' });
    expect(inspect(error)).not.toContain('Wr0ng');
  });

  it.each([{ status: 400 }, { status: 500 }, { failAfter: 3 }])('keeps its cause but not the key: %j', async (how) => {
    const turn = { text: 'A b c d', message: `Too long for ${KEY} (sk-Z***92Ht)`, ...how };
    const error = await failureOf((await serve(provider, [turn])).streamed());
    expect(aiErrorSchema.parse(error.toJSON()).message).toContain('Too long for [redacted] [redacted]');
    expect(inspect(error)).not.toMatch(/sk-Z|92Ht/);
  });

  it('is made of any nonsense', async () => {
    const names = 'choices message delta content candidates parts functionCall type usage tool_calls error'.split(' ');
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(null, 1, KEY, true),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom(...names), tie('value'), { maxKeys: 2 }),
      ),
    }));
    const bodies = fc.oneof(
      fc.string(),
      value.map((each) => JSON.stringify(each)),
    );
    const property = fc.asyncProperty(bodies, async (body) => {
      const call = [[targetOf(provider)], requestOf(), callOptions()];
      const streamed = offline([Buffer.from(sse(body))]).upstream.streamChat(...call);
      const errors = await Promise.all([
        failureOf(streamed.then(({ chunks }) => Array.fromAsync(chunks))),
        offline([Buffer.from(body)])
          .upstream.chat(...call)
          .catch((error) => error),
      ]);
      // A whole reply may be valid by chance.
      for (const error of errors.filter(({ reply }) => !reply)) {
        expect(error).toMatchObject({ name: 'AiError', status: 502 });
        expect(error.message).not.toMatch(/The call failed|Zq81/);
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 300, examples: [['<html>'], ['{}'], ['']] });
  });
});

describe('a key', () => {
  it('is hidden in part, encoded, and in every field', async () => {
    const pieces = fc.tuple(fc.nat(KEY.length - 6), fc.integer({ min: 6, max: KEY.length }), fc.string());
    const property = fc.property(pieces, ([start, length, before]) => {
      const piece = KEY.slice(start, start + length);
      expect(redact(`${before}${piece}…`, targetOf('openai'))).not.toContain(piece);
    });
    fc.assert(property, { seed: 6 });
    const apiKey = 'a/b+c=d/e+f=g';
    expect(redact(`${encodeURIComponent(apiKey)} ${btoa(`Bearer ${apiKey}`)}`, { apiKey })).toBe(
      '[redacted] [redacted]',
    );
    const raw = JSON.stringify({ error: { message: KEY, type: KEY, code: KEY, param: KEY } });
    expect(inspect(await failureOf((await serve('openai', [{ status: 400, raw }])).whole()))).not.toContain('Zq81');
  });

  it('that no header can hold is named as the cause', async () => {
    const model = await serve('openai', [], { apiKey: 'a\nb', retries: 1 });
    await expect(model.whole()).rejects.toThrow('credential holds characters');
  });
});

it.each([
  ['chat', '', `${limits.aiReplyBytes} bytes`],
  ['streamChat', 'data: ', `${MOST_EVENT_CHARACTERS} characters`],
])('stops reading a body without end (%s)', async (method, start, limit) => {
  const mebibyte = Buffer.alloc(1 << 20, 'a');
  const { upstream } = offline([Buffer.from(start), ...Array(100).fill(mebibyte)]);
  await expect(upstream[method]([targetOf('openai')], requestOf(), callOptions())).rejects.toThrow(limit);
});
