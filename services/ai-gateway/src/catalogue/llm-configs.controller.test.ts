import {
  DEFAULT_CONTEXT_WINDOW,
  deleteLlmConfig,
  getLlmConfig,
  listLlmConfigs,
  putLlmConfig,
  resolveEnvironment,
} from '@warren/contracts';
import { createInstallation, newActor, outcomeOf } from './test-support/replicas.ts';

let installation, replica, actor, call;
beforeAll(async () => {
  installation = await createInstallation();
  replica = await installation.start();
});
beforeEach(() => void (call = replica.as((actor = newActor()))));
afterAll(() => installation.close());

const baseUrl = 'http://127.0.0.1:11434/v1';
const put = (fields = {}) => call(putLlmConfig, { name: 'main', model: 'gpt-4o', ...fields });

it.each([
  [{ model: 'gpt-4o' }, { provider: 'openai', contextWindow: 128_000, baseUrl: null, credential: null }],
  [
    { model: 'claude-sonnet-4-20250514', baseUrl },
    { provider: 'anthropic', contextWindow: 200_000, baseUrl },
  ],
  [{ model: 'gemini-2.0-flash' }, { provider: 'gemini', maxOutputTokens: 8192 }],
  [
    { model: 'claude-3-opus', provider: 'OpenAI', contextWindow: 9000 },
    { provider: 'openai', contextWindow: 9000 },
  ],
  [
    { model: 'llama3:8b', baseUrl },
    { provider: 'openai', contextWindow: DEFAULT_CONTEXT_WINDOW, maxOutputTokens: null },
  ],
  [
    { model: 'unheard-of', provider: 'gemini' },
    { provider: 'gemini', contextWindow: DEFAULT_CONTEXT_WINDOW },
  ],
])('completes %j', async (given, completed) => {
  await put(given);
  expect(await call(getLlmConfig, { name: 'main' })).toMatchObject(completed);
});

it.each([
  [{ model: 'unheard-of' }, 'provider'],
  [{ fallbacks: ['missing'] }, 'fallbacks[0]'],
  [{ fallbacks: ['main'] }, 'fallbacks[0]'],
])('refuses %j by its field, and keeps what was there', async (given, field) => {
  const { warnings, ...before } = await put();
  await expect(put(given)).rejects.toMatchObject({ code: 'InvalidInput', details: [{ field }] });
  expect(await call(getLlmConfig, { name: 'main' })).toEqual(before);
});

it('counts changes but not repeats, and counts on after a deletion', async () => {
  const versions = [await put(), await put(), await put({ retries: 0 })];
  await call(deleteLlmConfig, { name: 'main' });
  expect(await outcomeOf(call(deleteLlmConfig, { name: 'main' }))).toBe('NotFound');
  expect([...versions, await put()].map(({ version }) => version)).toEqual([1, 1, 2, 4]);
});

it('pages by name', async () => {
  for (const name of ['meta-llama/Llama-3', 'gpt-4.1', 'llama3:8b']) await put({ name });
  const { items, next } = await call(listLlmConfigs, { limit: 2 });
  expect(items).toMatchObject([{ name: 'gpt-4.1' }, { name: 'llama3:8b' }]);
  expect(await call(listLlmConfigs, { cursor: next })).toMatchObject({
    items: [{ name: 'meta-llama/Llama-3' }],
    next: null,
  });
  expect(await outcomeOf(call(listLlmConfigs, { cursor: Buffer.from('"\\u0000"').toString('base64url') }))).toBe(
    'InvalidInput',
  );
});

it('lets only an owner turn the prompt log on, and anyone keep it on or turn it off', async () => {
  const admin = replica.as(newActor('admin', actor.organisationId));
  const setAsAdmin = (fields) => outcomeOf(admin(putLlmConfig, { name: 'main', model: 'gpt-4o', ...fields }));
  expect(await setAsAdmin({ logPrompts: true })).toBe('Forbidden');
  await put({ logPrompts: true });
  expect(await setAsAdmin({ logPrompts: true, retries: 1 })).toBe('done');
  expect(await setAsAdmin({ logPrompts: false })).toBe('done');
  expect(await setAsAdmin({ logPrompts: true })).toBe('Forbidden');
});

it('warns of a secret that is not set, and of a window that lacks its thousands', async () => {
  await replica.bus.handle(resolveEnvironment, () => ({ secrets: { KEY: 'hunter2' }, vars: {} }));
  const known = await put({ credential: 'KEY' });
  expect(known.warnings).toEqual([]);
  expect(JSON.stringify(known)).not.toContain('hunter2');
  expect((await put({ credential: 'KYE' })).warnings).toEqual([expect.stringContaining('KYE is not set')]);
  expect((await put({ contextWindow: 128 })).warnings).toEqual([expect.stringContaining('For 128k, write 128000')]);
});
