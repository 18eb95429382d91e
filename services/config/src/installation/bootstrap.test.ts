import { changeUser, listKeys, listOrganisations, listUsers, removeUser, revokeKey, scopes } from '@warren/contracts';
import { StartupError } from '@warren/runtime';
import { ADMIN_KEY, createInstallation, outcomeOf } from '../test-support/installation.ts';

let installation;
beforeEach(async () => (installation = await createInstallation()));
afterEach(() => installation.close());

it('makes one organisation, owner and key when replicas start together', async () => {
  const settings = { WARREN_ADMIN_EMAIL: 'Ada@Example.com' };
  const [replica] = await Promise.all([1, 2, 3].map(() => installation.start(settings)));
  const owner = await replica.signIn();
  expect(owner.actor).toMatchObject({ email: 'ada@example.com', role: 'owner', scopes: [...scopes] });
  for (const list of [listOrganisations, listUsers, listKeys]) expect((await owner.call(list)).items).toHaveLength(1);
  expect(await installation.dump()).not.toContain(ADMIN_KEY);
});

it('replaces the key when the variable changes, and leaves other keys alone', async () => {
  const owner = await (await installation.start()).signIn();
  const other = await owner.newKey();
  const next = await (await installation.start({ WARREN_ADMIN_KEY: ' ключ with spaces\n' })).signIn('ключ with spaces');
  expect(next.actor.userId).toBe(owner.actor.userId);
  expect(await outcomeOf(owner.authenticate())).toBe('Unauthenticated');
  expect(await outcomeOf(other.authenticate())).toBe('done');

  await installation.start();
  expect([await outcomeOf(owner.authenticate()), await outcomeOf(next.authenticate())]).toEqual([
    'done',
    'Unauthenticated',
  ]);
});

it('needs the variable only for the first start', async () => {
  await expect(installation.start({ WARREN_ADMIN_KEY: '' })).rejects.toThrow(/^WARREN_ADMIN_KEY: Must be set/);
  await installation.start();
  const replica = await installation.start({ WARREN_ADMIN_KEY: '' });
  expect((await replica.signIn()).actor.role).toBe('owner');
});

it('does not revive a revoked admin key at the next start', async () => {
  const owner = await (await installation.start()).signIn();
  await owner.call(revokeKey, { keyId: owner.actor.keyId });
  expect(await outcomeOf((await installation.start()).signIn())).toBe('Unauthenticated');
  expect(installation.logs.join()).toContain('WARREN_ADMIN_KEY has been revoked');
});

it.each([
  ['demoted', changeUser, { role: 'viewer' }],
  ['removed', removeUser, {}],
])('restores a %s first owner when the variable changes', async (_how, contract, fields) => {
  const first = await (await installation.start()).signIn();
  await (await first.newUser('owner')).call(contract, { userId: first.actor.userId, ...fields });
  const { actor } = await (await installation.start({ WARREN_ADMIN_KEY: 'x' })).signIn('x');
  expect(actor).toMatchObject({ role: 'owner', email: first.actor.email, organisationId: first.actor.organisationId });
});

it('refuses text that cannot be sent, or that is another key', async () => {
  const viewer = await (await (await installation.start()).signIn()).newUser('viewer');
  await expect(installation.start({ WARREN_ADMIN_KEY: viewer.key })).rejects.toThrow(StartupError);
  await expect(installation.start({ WARREN_ADMIN_KEY: 'two\nlines' })).rejects.toThrow('Must be one line');
  expect((await viewer.authenticate()).role).toBe('viewer');
});
