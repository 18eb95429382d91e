import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, startHttpServer, startStack } from '@warren/testing';
import { startAnthropic, startGemini, startOpenAi } from '@warren/testing/peers/ai';
import { inBothArrangements } from '../runs/test-support/stacks.ts';

const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
const never = () => new Promise(() => undefined);
const resultsIn = ({ messages }) => messages.filter(({ role }) => role === 'tool').map(({ text }) => text);
const sending = (...paths) => ({ toolCalls: paths.map((path) => ({ name: 'send', arguments: { path } })) });

inBothArrangements((layout) => {
  let stack, server, models, holds, workflow;
  beforeAll(async () => {
    stack = await startStack({ ...layout, replicas: undefined });
    server = await startHttpServer(async ({ url }, response) => {
      if (holds.delete(url)) await never();
      response.writeHead(url === '/broken' ? 500 : 200).end(`Sent to ${url}`);
    });
    models = { openai: await startOpenAi(), anthropic: await startAnthropic(), gemini: await startGemini() };
    await put('/secrets/MODEL_KEY', { value: 'a-model-key' });
    for (const [provider, { baseUrl }] of Object.entries(models))
      await put(`/llm-configs/${provider}`, { provider, model: 'small', baseUrl, credential: 'MODEL_KEY' });
    await deploy('send', [
      { id: 'call', type: 'http-request', config: { url: `${server.url}/{{ trigger.path }}` } },
      { id: 'result', type: 'set', config: { values: '{{ call.body }}' } },
    ]);
    workflow = await deploy('errands', [{ id: 'ai', type: 'agent', config: { agent: 'courier', prompt: 'Deliver.' } }]);
  }, 120_000);
  beforeEach(async () => {
    holds = new Set();
    for (const { requests } of [server, ...Object.values(models)]) requests.length = 0;
    await put('/teams/post', { llm: 'openai' });
    await put('/agents/courier', { team: 'post', instructions: 'Be quick.', tools: ['send'] });
  });
  afterAll(() => Promise.all([stack?.stop(), ...[server, ...Object.values(models)].map((peer) => peer.close())]));

  const put = async (path, body) => expect((await stack.api('PUT', path, body)).status).toBeLessThan(300);
  const deploy = (name, nodes, type = 'manual') => stack.deploy({ name, trigger: { type }, nodes });
  const start = async ({ id } = workflow) => (await stack.api('POST', `/workflows/${id}/runs`)).body.runId;
  const ended = (runId) => stack.waitForRun(runId, { timeoutMs: 60_000 });
  const sent = () => server.requests.map(({ url }) => url).sort();
  const eventsOf = async (runId) => (await stack.api('GET', `/runs/${runId}/events?limit=500`)).body.items;

  it('goes on after kill -9 in a tool and in a turn, and repeats only what was in flight', async () => {
    const { openai } = models;
    holds.add('/c').add('last turn');
    openai.answer((request) => {
      const turn = { 0: sending('a'), 1: sending('b', 'c') }[resultsIn(request).length];
      return turn ?? (holds.delete('last turn') ? never() : { text: resultsIn(request).join(', ') });
    });
    const runId = await start();
    await eventually(async () => {
      expect((await eventsOf(runId)).filter(({ type }) => type === 'ToolCallFinished')).toHaveLength(2);
      expect(sent()).toEqual(['/a', '/b', '/c']);
    });
    await stack.restart('executor');
    await eventually(() => expect(openai.requests).toHaveLength(3), { timeoutMs: 60_000 });
    await stack.restart('executor');

    const { output } = (await ended(runId)).nodes.ai;
    expect(output).toMatchObject({ text: 'Sent to /a, Sent to /b, Sent to /c', turns: 3 });
    expect(openai.requests.map((request) => resultsIn(request).length)).toEqual([0, 1, 3, 3]);
    expect(sent()).toEqual(['/a', '/b', '/c', '/c']);
    expect(new Set(server.requests.map(({ headers }) => headers['idempotency-key'])).size).toBe(3);
  }, 180_000);

  it.each(['openai', 'anthropic', 'gemini'])('tells %s that a tool failed, and the run goes on', async (provider) => {
    await put('/agents/courier', { team: 'post', llm: provider, tools: ['send'] });
    models[provider].answer((request) =>
      resultsIn(request).length > 0
        ? { text: 'One of two.' }
        : { ...sending('broken', 'a'), thinking: { text: 'Both at once.', signature: 'c2ln' } },
    );
    const run = await ended(await start());
    expect(run).toMatchObject({ error: null, nodes: { ai: { output: { text: 'One of two.' } } } });
    expect(resultsIn(models[provider].requests[1])).toEqual([
      expect.stringContaining('The server answered 500.'),
      expect.stringContaining('Sent to /a'),
    ]);
  });

  it('keeps its model through a change, which the next run gets, and has its usage counted', async () => {
    const { openai } = models;
    const configure = (model) => put('/llm-configs/changing', { provider: 'openai', model, baseUrl: openai.baseUrl });
    await configure('old');
    await put('/teams/post', { llm: 'changing' });
    openai.answer(async () => {
      if (openai.requests.length > 1) return { text: 'Done.' };
      await configure('new');
      return sending('a');
    });
    const { id } = await ended(await start());
    await ended(await start());
    expect(openai.requests.map(({ model }) => model)).toEqual(['old', 'old', 'new']);
    await eventually(async () =>
      expect((await stack.api('GET', `/usage?run=${id}`)).body.items).toMatchObject([{ totalTokens: 30 }]),
    );
  });

  it('fails clearly for an agent that has no LLM', async () => {
    await put('/teams/post', { llm: null });
    expect((await ended(await start())).error).toMatchObject({
      code: 'Conflict',
      message: expect.stringContaining('LLM'),
    });
  });

  it('shows a model an uploaded image, and embeds what it says', async () => {
    models.openai.answer(() => ({ text: 'A dot.', embeddings: [[1, -2]] }));
    const look = { model: 'openai', prompt: '{{ trigger.textContent }}', images: '{{ trigger.mediaItems }}' };
    const nodes = [
      { id: 'look', type: 'llm', config: look },
      { id: 'embed', type: 'embeddings', config: { model: 'openai', input: '{{ look.text }}' } },
      { id: 'reply', type: 'webhook-response', config: { body: '{{ embed.embedding }}' } },
    ];
    const response = await fetch((await deploy('describe', nodes, 'multi-modal')).url, {
      method: 'POST',
      headers: { 'x-api-key': stack.adminKey, 'content-type': 'application/json' },
      body: JSON.stringify({ text: 'What is this?', image: { base64: PNG } }),
    });
    expect(await response.json()).toEqual([1, -2]);
    expect(models.openai.requests).toMatchObject([
      { body: expect.stringContaining(`data:image/png;base64,${PNG}`) },
      { inputs: ['A dot.'] },
    ]);
  });

  it("ends the model's call when its run is cancelled", async () => {
    const { openai } = models;
    openai.answer(() => ({ stall: true }));
    const runId = await start(
      await deploy('stalling', [{ id: 'ai', type: 'llm', config: { model: 'openai', prompt: 'Hello' } }]),
    );
    await eventually(() => expect(openai.requests).toHaveLength(1));
    await stack.api('POST', `/runs/${runId}/cancel`);
    await eventually(() => expect(openai.requests).toMatchObject([{ aborted: true }]));
  });

  if (layout.arrangement === 'separate') {
    it('waits for a model that is slower than a gateway may be silent', async () => {
      const { openai } = models;
      openai.answer(() => sleep(12_000, { text: 'At last.' }));
      const runId = await start(
        await deploy('slow', [{ id: 'ai', type: 'llm', config: { model: 'openai', prompt: 'Hello' } }]),
      );
      expect((await ended(runId)).nodes.ai.output.text).toBe('At last.');
      expect(openai.requests).toHaveLength(1);
    }, 60_000);

    it('outlasts a gateway that is killed in a call, and one that is down', async () => {
      const { openai } = models;
      const ask = { id: 'ai', type: 'llm', config: { model: 'openai', prompt: 'Hello' } };
      const asking = await deploy('asking', [ask]);
      openai.answer(async () => {
        if (openai.requests.length === 1) await stack.kill('ai-gateway');
        return { text: 'Back.' };
      });
      const runId = await start(asking);
      await eventually(async () => expect((await stack.api('GET', `/runs/${runId}`)).body.status).toBe('waiting'), {
        timeoutMs: 30_000,
      });
      await stack.restart('ai-gateway');
      expect((await ended(runId)).nodes.ai).toMatchObject({ attempts: 1, output: { text: 'Back.' } });
    }, 120_000);
  }
});
