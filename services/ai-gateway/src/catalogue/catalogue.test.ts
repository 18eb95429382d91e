import * as rpc from '@warren/contracts';
import { createInstallation, newActor, outcomeOf } from './test-support/replicas.ts';

let installation, replica, actor, call;
beforeAll(async () => {
  installation = await createInstallation();
  replica = await installation.start();
});
beforeEach(() => void (call = replica.as((actor = newActor()))));
afterAll(() => installation.close());

const model = 'gpt-4o';

async function fill() {
  await call(rpc.putLlmConfig, { name: 'a', model });
  await call(rpc.putLlmConfig, { name: 'b', model, fallbacks: ['a'] });
  await call(rpc.putTeam, { name: 'a', llm: 'a' });
  await call(rpc.putAgent, { name: 'a', team: 'a', llm: 'a', instructions: '\0' });
}

const listAll = (as = call) => Promise.all([rpc.listLlmConfigs, rpc.listTeams, rpc.listAgents].map((list) => as(list)));

it('deletes nothing that is in use, and names the users', async () => {
  await fill();
  await expect(call(rpc.deleteLlmConfig, { name: 'a' })).rejects.toMatchObject({
    code: 'Conflict',
    message: expect.stringContaining('by the team a, the agent a, the configuration b (as a fallback).'),
  });
  await expect(call(rpc.deleteTeam, { name: 'a' })).rejects.toMatchObject({
    code: 'Conflict',
    message: expect.stringContaining('by the agent a.'),
  });
  await call(rpc.deleteAgent, { name: 'a' });
  await call(rpc.deleteTeam, { name: 'a' });
  for (const name of ['b', 'a']) await call(rpc.deleteLlmConfig, { name });
  expect((await listAll()).flatMap(({ items }) => items)).toEqual([]);
});

it.each([
  ['putLlmConfig', 'deleteLlmConfig', { model }, { retries: 0 }],
  ['putTeam', 'deleteTeam', {}, { llm: 'a' }],
  ['putAgent', 'deleteAgent', {}, { maxTurns: 3 }],
])('%s replaces only the version that is expected', async (put, remove, settings, change) => {
  await fill();
  const set = (fields) => call(rpc[put], { name: 'new', ...settings, ...fields });
  const conflict = (text) => ({ code: 'Conflict', message: expect.stringContaining(text) });
  expect(await set({ expectedVersion: 0 })).toMatchObject({ version: 1 });
  await expect(set({ expectedVersion: 0 })).rejects.toMatchObject(conflict('is taken'));
  expect(await set({ ...change, expectedVersion: 1 })).toMatchObject({ ...change, version: 2 });
  await expect(set({ expectedVersion: 1 })).rejects.toMatchObject(conflict('changed'));
  await call(rpc[remove], { name: 'new' });
  await expect(set({ expectedVersion: 2 })).rejects.toMatchObject(conflict('deleted'));
});

it.each([
  ['putLlmConfig', 'deleteLlmConfig', 'putTeam', (llm) => ({ llm })],
  ['putLlmConfig', 'deleteLlmConfig', 'putAgent', (llm) => ({ llm })],
  ['putLlmConfig', 'deleteLlmConfig', 'putLlmConfig', (name) => ({ model, fallbacks: [name] })],
  ['putTeam', 'deleteTeam', 'putAgent', (team) => ({ team })],
])('after %s, lets only one of %s and %s win on two replicas', async (create, remove, use, reference) => {
  const other = (await installation.start()).as(actor);
  for (let round = 0; round < 10; round++) {
    const name = `target-${round}`;
    await call(rpc[create], { name, model });
    const racers = [call(rpc[remove], { name }), other(rpc[use], { name: `user-${round}`, ...reference(name) })];
    expect(['done,InvalidInput', 'Conflict,done']).toContain((await Promise.all(racers.map(outcomeOf))).join());
  }
});

it.each([
  ...['listLlmConfigs', 'getLlmConfig', 'listTeams', 'getTeam', 'listAgents', 'getAgent'].map((name) => ['read', name]),
  ...['putLlmConfig', 'deleteLlmConfig', 'putTeam', 'deleteTeam', 'putAgent', 'deleteAgent'].map((name) => [
    'write',
    name,
  ]),
])('needs ai-gateway:%s, and no other scope, for %s', async (right, name) => {
  const scope = `ai-gateway:${right}`;
  const outcomeWith = (scopes) => outcomeOf(replica.as({ ...actor, scopes })(rpc[name], { name: 'a', model }));
  expect(await outcomeWith(rpc.scopes.filter((other) => other !== scope))).toBe('Forbidden');
  expect(['done', 'NotFound']).toContain(await outcomeWith([scope]));
});

it('shows another organisation nothing, and lets it use the same names', async () => {
  await fill();
  const before = await listAll();
  const stranger = replica.as(newActor());
  expect((await listAll(stranger)).flatMap(({ items }) => items)).toEqual([]);
  for (const name of ['getLlmConfig', 'getTeam', 'getAgent', 'deleteLlmConfig', 'deleteTeam', 'deleteAgent']) {
    expect([name, await outcomeOf(stranger(rpc[name], { name: 'a' }))]).toEqual([name, 'NotFound']);
  }
  expect(await outcomeOf(stranger(rpc.putTeam, { name: 'a', llm: 'a' }))).toBe('InvalidInput');
  await stranger(rpc.putLlmConfig, { name: 'a', model: 'gpt-4' });
  await stranger(rpc.deleteLlmConfig, { name: 'a' });
  expect(await listAll()).toEqual(before);
});

it('rebuilds its read models from the streams', async () => {
  await fill();
  await call(rpc.putLlmConfig, { name: 'a', model, retries: 0 });
  for (const name of ['gone', 'back']) {
    await call(rpc.putTeam, { name });
    await call(rpc.deleteTeam, { name });
  }
  await call(rpc.putTeam, { name: 'back' });
  const before = await listAll();
  const storedRows = () =>
    installation.database.query('SELECT * FROM ai_gateway.llm_configs ORDER BY organisation_id, name');
  const rowsBefore = await storedRows();
  await installation.database.query('TRUNCATE ai_gateway.llm_configs, ai_gateway.teams, ai_gateway.agents');
  await replica.store.rebuild();
  expect(await listAll()).toEqual(before);
  expect(await storedRows()).toEqual(rowsBefore);
  await expect(call(rpc.deleteLlmConfig, { name: 'a' })).rejects.toThrow('as a fallback');
});
