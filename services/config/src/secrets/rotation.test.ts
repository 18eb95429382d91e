import { deleteSecret, putSecret, rotateSecrets } from '@warren/contracts';
import { createInstallation, MASTER_KEY, outcomeOf } from '../test-support/installation.ts';
import { deriveMasterKey, seal } from './envelope.ts';

const NEW = { WARREN_ENCRYPTION_KEY: 'the-new-key' };
const BOTH = { ...NEW, WARREN_ENCRYPTION_KEY_PREVIOUS: MASTER_KEY };

let installation, oldReplica, old;
beforeEach(async () => {
  installation = await createInstallation();
  oldReplica = await installation.start();
  old = await oldReplica.signIn();
  await old.call(putSecret, { name: 'FIRST', value: 'one' });
});
afterEach(() => installation.close());

const signInWith = async (settings) => (await installation.start(settings)).signIn();

it.each([
  [{ WARREN_ENCRYPTION_KEY: '' }, /^WARREN_ENCRYPTION_KEY: Must be set/],
  [NEW, /^WARREN_ENCRYPTION_KEY: This is not the key that encrypted 1 of/],
  [{ ...BOTH, WARREN_ENCRYPTION_KEY_PREVIOUS: 'wrong-too' }, /This is not the key/],
])('does not start, and changes nothing, with %j', async (settings, message) => {
  const before = await installation.dump();
  const start = installation.start({ ...settings, WARREN_ADMIN_KEY: 'another' });
  await expect(start).rejects.toMatchObject({ name: 'StartupError', message: expect.stringMatching(message) });
  expect(await installation.dump()).toBe(before);
});

it('keeps old replicas working through a rollout, and then needs only the new key', async () => {
  const both = await signInWith(BOTH);
  const tenant = await both.newOrganisation();
  await tenant.call(putSecret, { name: 'THEIRS', value: 'theirs' });
  await both.call(putSecret, { name: 'SECOND', value: 'two' });
  expect((await old.resolve('SECOND')).secrets).toEqual({ SECOND: 'two' });

  expect(await both.call(rotateSecrets)).toEqual({ rewrapped: 3, remaining: 0 });
  expect(await both.call(rotateSecrets)).toEqual({ rewrapped: 0, remaining: 0 });
  await both.call(putSecret, { name: 'THIRD', value: 'three' });

  const { signIn } = await installation.start(NEW);
  const { secrets } = await (await signIn()).resolve('FIRST', 'SECOND', 'THIRD');
  expect(secrets).toEqual({ FIRST: 'one', SECOND: 'two', THIRD: 'three' });
  expect((await (await signIn(tenant.key)).resolve('THEIRS')).secrets).toEqual({ THEIRS: 'theirs' });
});

it('stops a replica that was left behind from writing under the old key', async () => {
  await (await signInWith(BOTH)).call(rotateSecrets);
  expect(await outcomeOf(old.call(putSecret, { name: 'LATE', value: 'late' }))).toBe('Unavailable');
  expect(await outcomeOf(old.resolve('FIRST'))).toBe('Unavailable');
  expect(await (await fetch(`${oldReplica.url}/readyz`)).json()).toMatchObject({ failing: ['master key'] });
});

it('resumes after a restart, while another replica writes', async () => {
  const { organisationId } = old.actor;
  const master = deriveMasterKey(MASTER_KEY);
  const names = Array.from({ length: 2100 }, (_, at) => `S${at}`);
  const sealed = names.map((name) => seal(master, { organisationId, name }, `old ${name}`));
  await installation.database.query(
    'INSERT INTO config.secret_values SELECT $1, name, $2, key, text FROM unnest($3::text[], $4::bytea[], $5::bytea[]) AS _ (name, key, text)',
    [organisationId, master.id, names, sealed.map((one) => one.wrappedKey), sealed.map((one) => one.ciphertext)],
  );
  const interrupted = await installation.start(BOTH);
  expect(await (await interrupted.signIn()).call(rotateSecrets)).toEqual({ rewrapped: 2000, remaining: 101 });
  await interrupted.stop();
  await expect(installation.start(NEW)).rejects.toThrow('101 of the stored secrets');

  const [one, two] = [await signInWith(BOTH), await signInWith(BOTH)];
  const rewritten = names.slice(-10);
  const writes = rewritten.map((name) => two.call(putSecret, { name, value: `new ${name}` }));
  const [{ remaining }] = await Promise.all([one.call(rotateSecrets), ...writes]);
  expect(remaining).toBe(0);
  const expected = names.map((name) => [name, `${rewritten.includes(name) ? 'new' : 'old'} ${name}`]);
  expect((await (await signInWith(NEW)).resolve(...names)).secrets).toEqual(Object.fromEntries(expected));
});

it('rotates past a damaged secret, and names it in the log', async () => {
  await old.call(putSecret, { name: 'BROKEN', value: 'x' });
  await installation.database.query(`UPDATE config.secret_values SET wrapped_key = '' WHERE name = 'BROKEN'`);
  const both = await signInWith(BOTH);
  expect(await both.call(rotateSecrets)).toEqual({ rewrapped: 1, remaining: 1 });
  expect(installation.logs.join()).toContain('"secret":"BROKEN"');
  await both.call(deleteSecret, { name: 'BROKEN' });
  expect(await both.call(rotateSecrets)).toEqual({ rewrapped: 0, remaining: 0 });
});
