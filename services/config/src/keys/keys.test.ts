import { changeUser, createKey, listKeys, removeUser, revokeKey, scopesOfRole } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { createInstallation, outcomeOf } from '../test-support/installation.ts';

let installation, operator, owner;
beforeAll(async () => {
  installation = await createInstallation();
  operator = await (await installation.start()).signIn();
});
beforeEach(async () => (owner = await operator.newOrganisation()));
afterAll(() => installation.close());

const setRole = ({ actor }, role) => owner.call(changeUser, { userId: actor.userId, role });

it('shows a key once, stores only its hash, and revokes it at once', async () => {
  const { key, ...made } = await owner.call(createKey, { name: 'ci', scopes: ['runs:read', 'runs:read'] });
  expect(key).toMatch(/^wrn_[\da-f]{64}$/);
  expect(made).toMatchObject({ name: 'ci', scopes: ['runs:read'], prefix: key.slice(0, 12), expiresAt: null });
  expect((await owner.call(listKeys)).items.at(-1)).toEqual(made);
  expect((await installation.dump()) + installation.logs.join()).not.toContain(key);

  const doomed = await owner.newKey();
  await owner.call(revokeKey, { keyId: doomed.actor.keyId });
  expect(await outcomeOf(doomed.authenticate())).toBe('Unauthenticated');
  expect(await outcomeOf(owner.call(revokeKey, { keyId: doomed.actor.keyId }))).toBe('NotFound');
});

it("follows its user's role, and ends with its user", async () => {
  const member = await owner.newUser('user');
  for (const role of ['viewer', 'admin']) {
    await setRole(member, role);
    expect(await member.authenticate()).toMatchObject({ role, scopes: scopesOfRole[role] });
  }
  await owner.call(removeUser, { userId: member.actor.userId });
  expect(await outcomeOf(member.authenticate())).toBe('Unauthenticated');
  const left = await installation.database.query('SELECT FROM config.api_keys WHERE user_id = $1', [
    member.actor.userId,
  ]);
  expect(left).toEqual([]);
});

it('never exceeds the key that made it, even after a promotion', async () => {
  const narrow = await owner.newKey({ scopes: ['keys:write', 'runs:read'] });
  expect((await narrow.newKey()).actor.scopes).toEqual(narrow.actor.scopes);
  expect(await outcomeOf(narrow.newKey({ scopes: ['runs:write'] }))).toBe('Forbidden');

  const madeByAdmin = await (await owner.newUser('admin')).newUser('viewer');
  await setRole(madeByAdmin, 'owner');
  expect((await madeByAdmin.authenticate()).role).toBe('admin');
  expect((await madeByAdmin.newKey()).actor.role).toBe('admin');
  const { keyId } = (await owner.newKey({ userId: madeByAdmin.actor.userId })).actor;
  expect(await outcomeOf(madeByAdmin.call(revokeKey, { keyId }))).toBe('Forbidden');
});

it('refuses a scope that the role lacks, or that does not exist', async () => {
  const { userId } = (await owner.newUser('viewer')).actor;
  for (const scopes of [['secrets:write'], ['everything'], []]) {
    expect(await outcomeOf(owner.newKey({ userId, scopes }))).toBe('InvalidInput');
  }
});

it('expires, and cannot make a key that outlasts it', async () => {
  const expiresAt = '2999-01-01T00:00:00.000Z';
  const lasting = await owner.newKey({ expiresAt: '2999-01-01T02:00:00+02:00' });
  expect(await lasting.call(createKey, { name: 'heir', expiresAt: null })).toMatchObject({ expiresAt });
  expect(await outcomeOf(lasting.newKey({ expiresAt: '2999-01-02' }))).toBe('Forbidden');
  for (const faulty of ['2001-01-01', '2999-02-30', '9999-12-31T23:59:59-10:00', 'tomorrow']) {
    expect(await outcomeOf(owner.newKey({ expiresAt: faulty }))).toBe('InvalidInput');
  }

  const brief = await owner.newKey({ expiresAt: new Date(Date.now() + 3000).toISOString() });
  await eventually(() => expect(brief.authenticate()).rejects.toThrow('expired'), { everyMs: 250 });
});

it("lets users manage their own keys, and admins all but the owners'", async () => {
  const [admin, user] = [await owner.newUser('admin'), await owner.newUser('user')];
  expect((await user.call(listKeys)).items).toMatchObject([{ id: user.actor.keyId }]);
  expect(await outcomeOf(user.call(revokeKey, { keyId: admin.actor.keyId }))).toBe('NotFound');
  expect(await outcomeOf(user.newKey({ userId: admin.actor.userId }))).toBe('Forbidden');

  expect((await admin.call(listKeys)).items).toHaveLength(3);
  expect(await outcomeOf(admin.newKey({ userId: owner.actor.userId }))).toBe('Forbidden');
  expect(await outcomeOf(admin.call(revokeKey, { keyId: owner.actor.keyId }))).toBe('Forbidden');
  expect(await outcomeOf(admin.call(revokeKey, { keyId: user.actor.keyId }))).toBe('done');
});
