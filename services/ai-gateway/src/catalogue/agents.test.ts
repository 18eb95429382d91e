import * as rpc from '@warren/contracts';
import { createInstallation, newActor } from './test-support/replicas.ts';

let installation, replica, actor, call;
beforeAll(async () => {
  installation = await createInstallation();
  replica = await installation.start();
});
beforeEach(() => void (call = replica.as((actor = newActor()))));
afterAll(() => installation.close());

beforeEach(async () => {
  await call(rpc.putLlmConfig, { name: 'large', model: 'gpt-4o' });
  await call(rpc.putLlmConfig, { name: 'small', model: 'gpt-4' });
  await call(rpc.putTeam, { name: 'support', llm: 'large' });
});

const resolve = (name) => replica.bus.call(rpc.resolveAgent, { organisationId: actor.organisationId, name });
const assignments = async (query?) =>
  (await call(rpc.listAgents, query)).items.map(({ name, resolvedLlm }) => [
    name,
    resolvedLlm?.name,
    resolvedLlm?.source,
  ]);

it("gives a team's new default to every agent without an override", async () => {
  await call(rpc.putAgent, { name: 'follows', team: 'support' });
  await call(rpc.putAgent, { name: 'overrides', team: 'support', llm: 'large' });
  await call(rpc.putAgent, { name: 'solo', llm: 'large' });
  expect(await assignments({ team: 'support' })).toEqual([
    ['follows', 'large', 'team'],
    ['overrides', 'large', 'agent'],
  ]);
  expect(await call(rpc.putTeam, { name: 'support', llm: 'small' })).toMatchObject({
    agents: ['follows', 'overrides'],
  });
  expect(await assignments()).toEqual([
    ['follows', 'small', 'team'],
    ['overrides', 'large', 'agent'],
    ['solo', 'large', 'agent'],
  ]);
});

it('resolves all that a run needs, with its text as it was given', async () => {
  const settings = {
    instructions: 'x\0\ud83d {{ secrets.X }}',
    tools: ['Find, order'],
    maxTurns: 3,
    temperature: 0,
    maxTokens: 50,
  };
  await call(rpc.putAgent, { name: 'Größe 表', team: 'support', ...settings, compaction: 'careful' });
  expect(await resolve('Größe 表')).toEqual({
    name: 'Größe 表',
    ...settings,
    compaction: { preset: 'careful', triggerTokens: 102_400, triggerCount: 100, keepRecent: 20 },
    llm: { name: 'large', version: 1, model: 'gpt-4o', provider: 'openai', contextWindow: 128_000, source: 'team' },
  });
  await call(rpc.putLlmConfig, { name: 'large', model: 'gpt-4' });
  expect(await resolve('Größe 表')).toMatchObject({ compaction: { triggerCount: 25 }, llm: { version: 2 } });
});

it.each([
  [{}, 'no LLM configuration and no team'],
  [{ team: 'bare' }, 'nor has its team bare'],
])('has no further fallback for the agent %j', async (fields, reason) => {
  await call(rpc.putTeam, { name: 'bare' });
  const message = expect.stringContaining(reason);
  expect(await call(rpc.putAgent, { name: 'lost', ...fields })).toMatchObject({
    resolvedLlm: null,
    warnings: [message],
  });
  await expect(resolve('lost')).rejects.toMatchObject({ code: 'Conflict', message });
});

it('refuses each unknown reference by its field', async () => {
  await expect(call(rpc.putTeam, { name: 'new', llm: 'huge' })).rejects.toMatchObject({ details: [{ field: 'llm' }] });
  await expect(call(rpc.putAgent, { name: 'new', team: 'sales', llm: 'huge' })).rejects.toMatchObject({
    code: 'InvalidInput',
    details: [
      { field: 'team', message: 'There is no team named sales.' },
      { field: 'llm', message: 'There is no LLM configuration named huge.' },
    ],
  });
  await expect(resolve('new')).rejects.toMatchObject({ code: 'NotFound', message: 'There is no agent named new.' });
});

it('stores no new version for the same settings', async () => {
  const agent = { name: 'same', llm: 'large', tools: ['a'], compaction: { keepRecent: 4 } };
  await call(rpc.putAgent, agent);
  expect(await call(rpc.putAgent, agent)).toMatchObject({
    version: 1,
    compaction: { preset: 'balanced', keepRecent: 4 },
  });
});

it('warns of a tool that is not deployed', async () => {
  const at = new Date().toISOString();
  const workflow = {
    id: actor.keyId,
    version: 1,
    enabled: true,
    triggerType: 'manual',
    path: null,
    createdAt: at,
    updatedAt: at,
  };
  await replica.bus.handle(rpc.listWorkflows, ({ name }) => ({
    items: name === 'find' ? [{ ...workflow, name, promptForTaskDescription: false }] : [],
    next: null,
  }));
  const { warnings } = await call(rpc.putAgent, { name: 'a', llm: 'large', tools: ['find', 'fnid'] });
  expect(warnings).toEqual([expect.stringContaining('no workflow named fnid')]);
});
