import * as rpc from '@warren/contracts';
import { createInstallation, outcomeOf } from '../test-support/installation.ts';

let installation, operator;
beforeAll(async () => {
  installation = await createInstallation();
  operator = await (await installation.start()).signIn();
});
afterAll(() => installation.close());

const anyId = crypto.randomUUID();

it.each([
  ['secrets:read', 'listSecrets', {}],
  ['secrets:write', 'putSecret', { name: 'A', value: 'a' }],
  ['secrets:write', 'generateSecret', { name: 'A' }],
  ['secrets:write', 'deleteSecret', { name: 'A' }],
  ['variables:read', 'listVariables', {}],
  ['variables:read', 'getVariable', { name: 'A' }],
  ['variables:write', 'putVariable', { name: 'A', value: 'a' }],
  ['variables:write', 'deleteVariable', { name: 'A' }],
  ['keys:read', 'listKeys', {}],
  ['keys:write', 'createKey', { name: 'a' }],
  ['keys:write', 'revokeKey', { keyId: anyId }],
  ['users:read', 'listUsers', {}],
  ['users:read', 'getUser', { userId: anyId }],
  ['users:write', 'addUser', { email: 'a@example.com', role: 'user' }],
  ['users:write', 'changeUser', { userId: anyId }],
  ['users:write', 'removeUser', { userId: anyId }],
  ['audit:read', 'listAuditEntries', {}],
  ['organisations:read', 'listOrganisations', {}],
  ['organisations:write', 'createOrganisation', { name: 'a', ownerEmail: 'a@example.com' }],
  ['organisations:write', 'rotateSecrets', {}],
])('needs %s, and no other scope, for %s', async (scope, name, fields) => {
  const without = await operator.newKey({ scopes: rpc.scopes.filter((other) => other !== scope) });
  const only = await operator.newKey({ scopes: [scope] });
  expect(await outcomeOf(without.call(rpc[name], fields))).toBe('Forbidden');
  expect(['done', 'NotFound']).toContain(await outcomeOf(only.call(rpc[name], fields)));
});

it("leaves organisations and rotation to the first organisation's owners", async () => {
  const tenant = await operator.newOrganisation('Acme');
  expect(await tenant.call(rpc.describeActor)).toMatchObject({ role: 'owner', organisationName: 'Acme' });
  expect(tenant.actor.scopes).not.toContain('organisations:read');
  for (const caller of [tenant, await operator.newUser('admin')]) {
    expect(await outcomeOf(caller.newOrganisation())).toBe('Forbidden');
    expect(await outcomeOf(caller.call(rpc.listOrganisations))).toBe('Forbidden');
    expect(await outcomeOf(caller.call(rpc.rotateSecrets))).toBe('Forbidden');
  }
  const { items } = await (await operator.newUser('owner')).call(rpc.listOrganisations);
  expect(items.map(({ name }) => name)).toEqual(expect.arrayContaining(['default', 'Acme']));
  expect(await outcomeOf(operator.newOrganisation('Acme'))).toBe('Conflict');
});

it("answers for another organisation's things exactly as for things that do not exist", async () => {
  const tenant = await operator.newOrganisation();
  const answers = async ({ userId, keyId }) => {
    const calls = [
      [rpc.getUser, { userId }],
      [rpc.changeUser, { userId, name: 'x' }],
      [rpc.removeUser, { userId }],
      [rpc.createKey, { userId, name: 'x' }],
      [rpc.revokeKey, { keyId }],
      [rpc.deleteSecret, { name: 'THEIRS' }],
      [rpc.getVariable, { name: 'THEIRS' }],
      [rpc.deleteVariable, { name: 'THEIRS' }],
    ];
    return Promise.all(calls.map((call) => operator.call(...call).catch(({ code, message }) => ({ code, message }))));
  };
  const forNothing = await answers({ userId: anyId, keyId: anyId });
  await tenant.call(rpc.putSecret, { name: 'THEIRS', value: 'x' });
  await tenant.call(rpc.putVariable, { name: 'THEIRS', value: 'x' });

  expect(await answers(tenant.actor)).toEqual(forNothing);
  expect(new Set(forNothing.map(({ code }) => code))).toEqual(new Set(['NotFound']));
  const seen = [await operator.resolve('THEIRS')];
  for (const list of [rpc.listSecrets, rpc.listVariables, rpc.listKeys, rpc.listUsers, rpc.listAuditEntries]) {
    seen.push(await operator.call(list, { limit: 500 }));
  }
  expect(JSON.stringify(seen)).not.toMatch(new RegExp(`THEIRS|${tenant.actor.userId}`));
});

it('keeps one owner when two step down at once', async () => {
  const one = await operator.newOrganisation();
  const two = await one.newUser('owner');
  const stepDown = ({ call, actor }) => outcomeOf(call(rpc.changeUser, { userId: actor.userId, role: 'admin' }));
  expect((await Promise.all([one, two].map(stepDown))).sort()).toEqual(['Conflict', 'done']);
});

it('adds, changes, pages and removes users', async () => {
  const { call, actor } = await operator.newOrganisation();
  const user = await call(rpc.addUser, { email: ' Grace@Example.com ', name: 'Grace', role: 'user' });
  expect(await outcomeOf(call(rpc.addUser, { email: 'GRACE@example.com', role: 'user' }))).toBe('Conflict');
  const changed = await call(rpc.changeUser, { userId: user.id, name: null, role: 'viewer' });
  expect(changed).toEqual({ ...user, email: 'grace@example.com', name: null, role: 'viewer' });
  expect(await call(rpc.getUser, { userId: user.id })).toEqual(changed);

  const first = await call(rpc.listUsers, { limit: 1 });
  expect(first.items).toMatchObject([{ id: actor.userId }]);
  expect(await call(rpc.listUsers, { limit: 1, cursor: first.next })).toEqual({ items: [changed], next: null });
  expect(await outcomeOf(call(rpc.listUsers, { cursor: 'nonsense' }))).toBe('InvalidInput');

  await call(rpc.removeUser, { userId: user.id });
  expect(await outcomeOf(call(rpc.getUser, { userId: user.id }))).toBe('NotFound');
});
