import * as rpc from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { createInstallation, outcomeOf } from '../test-support/installation.ts';

let installation, replica, owner;
const notices = [];

beforeAll(async () => {
  installation = await createInstallation();
  replica = await installation.start();
  owner = await replica.signIn();
  await replica.bus.listen(rpc.configChanged, (notice) => void notices.push(notice));

  await owner.call(rpc.putSecret, { name: 'TOKEN', value: 'hunter2' }, { requestId: 'request-1' });
  await owner.call(rpc.generateSecret, { name: 'HOOK' });
  await owner.call(rpc.deleteSecret, { name: 'TOKEN' });
  await outcomeOf(owner.call(rpc.deleteSecret, { name: 'TOKEN' }));
  await owner.call(rpc.putVariable, { name: 'REGION', value: 'antarctica' });
  await owner.call(rpc.putVariable, { name: 'KEPT', value: 'a\0' });
  await owner.call(rpc.deleteVariable, { name: 'REGION' });
  const { id: userId } = await owner.call(rpc.addUser, { email: 'ada@example.com', role: 'user' });
  await owner.newKey({ userId, name: 'laptop', scopes: ['runs:read'] });
  await owner.call(rpc.changeUser, { userId, role: 'admin' });
  await owner.call(rpc.removeUser, { userId });
  await owner.newOrganisation('Acme');
  await owner.call(rpc.rotateSecrets);
});
afterAll(() => installation.close());

it('lists every change, newest first, across pages', async () => {
  const first = await owner.call(rpc.listAuditEntries, { limit: 10 });
  const second = await owner.call(rpc.listAuditEntries, { cursor: first.next });
  expect([...first.items, ...second.items].reverse().map(({ action, subject }) => `${action} ${subject}`)).toEqual([
    'organisation.created default',
    'user.added admin@localhost',
    'key.created WARREN_ADMIN_KEY',
    'secret.set TOKEN',
    'secret.generated HOOK',
    'secret.deleted TOKEN',
    'variable.set REGION',
    'variable.set KEPT',
    'variable.deleted REGION',
    'user.added ada@example.com',
    'key.created laptop',
    'user.changed ada@example.com',
    'user.removed ada@example.com',
    'key.revoked laptop',
    'organisation.created Acme',
    'master-key.rotated WARREN_ENCRYPTION_KEY',
  ]);
});

it('says who and in which request, and holds no value', async () => {
  const { items } = await owner.call(rpc.listAuditEntries);
  const { userId, keyId, email } = owner.actor;
  const entryOf = (wanted) => items.find(({ action }) => action === wanted);
  expect(entryOf('secret.set')).toMatchObject({ actor: { userId, keyId, email }, requestId: 'request-1' });
  expect(entryOf('secret.generated').details).toEqual({ shown: true });
  expect(items.at(-1).actor).toBeNull();
  expect(JSON.stringify(items)).not.toMatch(/hunter2|antarctica|[\da-f]{64}/);
});

it('tells caches of each request that succeeded', () => {
  expect(notices).toEqual(Array(12).fill({ organisationId: owner.actor.organisationId }));
});

it('is made again from the streams, like every other read model', async () => {
  const before = await installation.dump();
  const readModels = ['organisations', 'users', 'api_keys', 'secrets', 'variables', 'audit_log'];
  await installation.database.query(`TRUNCATE ${readModels.map((table) => `config.${table}`).join()}`);
  await replica.appOf('config').get(EventStore).rebuild();
  expect(await installation.dump()).toBe(before);
});
