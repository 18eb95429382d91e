import { eventually } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import { connectedTerminal } from './test-support/connected.ts';

let stack, terminal, provider;
connectedTerminal((made) => ({ stack, terminal } = made));

beforeAll(async () => {
  provider = await startOpenAi();
});
afterAll(() => provider.close());

const warren = (line, ...more) => terminal.warren([...line.split(' '), ...more]);
const json = (line, ...more) => terminal.json([...line.split(' '), ...more]);
const configure = (name, fields = {}) =>
  stack.api('PUT', `/llm-configs/${name}`, { model: 'gpt-4o', baseUrl: provider.baseUrl, ...fields });
const chat = (model, key?) =>
  stack.api('POST', '/ai/chat/completions', { model, messages: [{ role: 'user', content: 'Hi' }] }, { key });

describe('llm', () => {
  it('sets a configuration that the gateway serves at once, and shows, lists and deletes it', async () => {
    const name = 'meta-llama/Llama-3';
    expect(await warren(`llm set ${name} --base-url ${provider.baseUrl} --credential LLAMA_KEY`)).toEqual({
      code: 0,
      stdout: `Stored ${name}, version 1\n`,
      stderr: expect.stringContaining('warning: The secret LLAMA_KEY is not set.'),
    });
    await stack.api('PUT', '/secrets/LLAMA_KEY', { value: 'hunter2' });
    expect((await chat(name)).status).toBe(200);
    expect(provider.requests.at(-1)).toMatchObject({ model: name, apiKey: 'hunter2' });

    expect((await warren('llm list')).stdout).toMatch(/^meta-llama\/Llama-3 +openai +\S+ +32768 +LLAMA_KEY +-$/m);
    expect((await warren('llm show', name)).stdout).toMatch(/^Credential +LLAMA_KEY$/m);
    expect(await json('llm delete', name)).toEqual({ name, deleted: true });
    expect((await chat(name)).status).toBe(404);
  });

  it('passes every option on', async () => {
    await Promise.all([configure('one'), configure('two')]);
    const stored = await json(
      `llm set full --model m --provider anthropic --base-url ${provider.baseUrl} --passthrough --context-window 9000 ` +
        '--max-output-tokens 500 --timeout 1.5 --retries 0 --fallback two --fallback one --log-prompts',
    );
    expect(stored).toMatchObject({
      model: 'm',
      provider: 'anthropic',
      passthrough: true,
      contextWindow: 9000,
      maxOutputTokens: 500,
      timeoutSeconds: 1.5,
      retries: 0,
      fallbacks: ['two', 'one'],
      logPrompts: true,
    });
  });

  it.each([
    ['--credential sk-hunter2', 1],
    ['--api-key=sk-hunter2', 2],
    ['sk-hunter2', 2],
  ])('refuses %s without repeating the key', async (words, code) => {
    const reply = await warren(`llm set gpt-4o --base-url ${provider.baseUrl} ${words}`);
    expect(reply.code).toBe(code);
    expect(reply.stdout + reply.stderr + stack.logs()).not.toContain('sk-hunter2');
  });
});

it("manages a team and its agents, and shows where each one's LLM comes from", async () => {
  await Promise.all([configure('large'), configure('small', { model: 'gpt-4' })]);
  terminal.write({ 'prompt.md': 'Be brief.\r\nNever \x1b[31mshout.\r\n' });
  await json('teams set --llm large', 'First line?');
  const agent = await json(
    'agents set helper --instructions-file prompt.md --tool a,b --tool c --max-turns 4 --temperature 0 --max-tokens 99 ' +
      '--compaction careful --trigger-count 9 --keep-recent 3 --team',
    'First line?',
  );
  expect(agent).toMatchObject({
    instructions: 'Be brief.\nNever \x1b[31mshout.\n',
    tools: ['a,b', 'c'],
    maxTurns: 4,
    temperature: 0,
    maxTokens: 99,
    warnings: [expect.stringContaining('a,b'), expect.stringContaining('named c')],
  });
  await json('agents set own --llm large --team', 'First line?');
  await json('teams set --llm small', 'First line?');

  expect((await warren('teams list')).stdout).toMatch(/^First line\? +small +2$/m);
  expect((await warren('teams show', 'First line?')).stdout).toMatch(/^helper +small +team +gpt-4\nown +large +agent/m);
  expect((await warren('agents list')).stdout).toMatch(/^helper +First line\? +small +team +gpt-4 +2$/m);
  const { stdout } = await warren('agents show helper');
  expect(stdout).toContain('small (openai gpt-4), from the team');
  expect(stdout).toContain('careful: at 9 messages or 6553 tokens, keeping the last 3');
  expect(stdout).toContain('Be brief.\nNever \\u001b[31mshout.\n');

  expect(await warren('llm delete large')).toMatchObject({ code: 1, stderr: expect.stringContaining('the agent own') });
  for (const name of ['helper', 'own']) await json('agents delete', name);
  await json('teams delete', 'First line?');
  expect(await warren('teams list')).toEqual({ code: 0, stdout: '', stderr: 'No teams.\n' });
}, 60_000);

it('limits a key, and shows its usage', async () => {
  await configure('metered');
  const { id, key } = (await stack.api('POST', '/keys', { name: 'app', scopes: ['ai-gateway:inference'] })).body;
  expect(await warren('keys limits set', id)).toMatchObject({ code: 2 });
  await json(`keys limits set ${id} --requests-per-minute 1 --tokens-per-day 1000000`);
  expect([(await chat('metered', key)).status, (await chat('metered', key)).status]).toEqual([200, 429]);
  await eventually(async () => {
    const own = await terminal.warren(['keys', 'limits', 'show'], { env: { WARREN_API_KEY: key } });
    expect(own.stdout).toMatch(/^tokens-per-day +1000000 +15$/m);
  });

  await json('keys limits delete', id);
  expect((await chat('metered', key)).status).toBe(200);
  await eventually(async () => {
    expect((await warren(`usage --by model,key --key ${id}`)).stdout).toMatch(
      new RegExp(`^metered +${id} +2 +0 +20 +10 +30$`, 'm'),
    );
  });
  expect((await json('usage --model metered')).items).toMatchObject([{ requests: 2, totalTokens: 30 }]);
}, 60_000);
