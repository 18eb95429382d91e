import { deleteSecret, generateSecret, limits, listSecrets, putSecret } from '@warren/contracts';
import { createInstallation, outcomeOf } from '../test-support/installation.ts';

let installation, operator, owner;
beforeAll(async () => {
  installation = await createInstallation();
  operator = await (await installation.start()).signIn();
});
beforeEach(async () => (owner = await operator.newOrganisation()));
afterAll(() => installation.close());

it('gives services the exact value of each named secret that exists', async () => {
  const secrets = { TOKEN: '\uFEFF a\0b\r\n€😀 ', constructor: 'x'.repeat(limits.secretBytes) };
  for (const [name, value] of Object.entries({ ...secrets, OTHER: 'o' })) await owner.call(putSecret, { name, value });
  expect((await owner.resolve('TOKEN', 'constructor', 'MISSING')).secrets).toEqual(secrets);
});

it('keeps values out of the database, the logs and lists', async () => {
  await owner.call(putSecret, { name: 'GIVEN', value: 'hunter2-hunter2' });
  const { value } = await owner.call(generateSecret, { name: 'MADE' });
  expect((await owner.resolve('MADE')).secrets).toEqual({ MADE: expect.stringMatching(/^[\da-f]{64}$/) });
  expect((await owner.resolve('MADE')).secrets.MADE).toBe(value);
  const { items } = await owner.call(listSecrets);
  expect(items.map(({ name }) => name)).toEqual(['GIVEN', 'MADE']);

  const everything = (await installation.dump()) + installation.logs.join() + JSON.stringify(items);
  for (const secret of ['hunter2-hunter2', value]) {
    for (const encoding of ['utf8', 'hex', 'base64'])
      expect(everything).not.toContain(Buffer.from(secret).toString(encoding));
  }
});

it('counts each of many concurrent writes, and keeps the last', async () => {
  const values = Array.from({ length: 25 }, (_, at) => `value ${at}`);
  const replies = await Promise.all(values.map((value) => owner.call(putSecret, { name: 'BUSY', value })));
  const last = replies.findIndex(({ version }) => version === values.length);
  expect((await owner.resolve('BUSY')).secrets).toEqual({ BUSY: values[last] });
});

it('deletes the ciphertext with the secret, and starts the name afresh', async () => {
  await owner.call(putSecret, { name: 'GONE', value: 'one' });
  await owner.call(deleteSecret, { name: 'GONE' });
  expect(await installation.database.query(`SELECT FROM config.secret_values WHERE name = 'GONE'`)).toEqual([]);
  expect((await owner.call(listSecrets)).items).toEqual([]);
  expect(await outcomeOf(owner.call(deleteSecret, { name: 'GONE' }))).toBe('NotFound');
  expect(await owner.call(putSecret, { name: 'GONE', value: 'two' })).toMatchObject({ version: 1 });
});

it('does not open a value that was moved to another name or organisation', async () => {
  const other = await operator.newOrganisation();
  await owner.call(putSecret, { name: 'SOURCE', value: 'private' });
  for (const [reader, name] of [
    [other, 'SOURCE'],
    [owner, 'COPY'],
  ]) {
    await installation.database.query(
      `INSERT INTO config.secret_values SELECT $1, $2, master_key_id, wrapped_key, ciphertext
       FROM config.secret_values WHERE organisation_id = $3 AND name = 'SOURCE'`,
      [reader.actor.organisationId, name, owner.actor.organisationId],
    );
    await expect(reader.resolve(name)).rejects.toThrow(`The secret ${name} is damaged`);
  }
});
