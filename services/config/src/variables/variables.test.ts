import { deleteVariable, getVariable, limits, listVariables, putVariable } from '@warren/contracts';
import { createInstallation, outcomeOf } from '../test-support/installation.ts';

let installation, operator, owner;
beforeAll(async () => {
  installation = await createInstallation();
  operator = await (await installation.start()).signIn();
});
beforeEach(async () => (owner = await operator.newOrganisation()));
afterAll(() => installation.close());

it.each(['', 'x\0y', '\ud83d', '9007199254740993', '\'"\\\n{{ secrets.X }}'])('keeps the value %j', async (value) => {
  await owner.call(putVariable, { name: 'V', value });
  expect(await owner.call(getVariable, { name: 'V' })).toMatchObject({ value });
  expect(await owner.resolve()).toEqual({ secrets: {}, secretsSetAt: {}, vars: { V: value } });
});

it('counts changes but not repeats, pages by name, and deletes', async () => {
  for (const [name, value] of ['b1', 'a1', 'B1', 'a2', 'a2']) await owner.call(putVariable, { name, value });
  const { items, next } = await owner.call(listVariables, { limit: 2 });
  expect(items).toMatchObject([{ name: 'B' }, { name: 'a', value: '2', version: 2 }]);
  expect(await owner.call(listVariables, { cursor: next })).toMatchObject({ items: [{ name: 'b' }], next: null });
  await owner.call(deleteVariable, { name: 'a' });
  expect((await owner.resolve()).vars).toEqual({ B: '1', b: '1' });
});

it('refuses a value, and a total, past the limit', async () => {
  const put = (name, value) => outcomeOf(owner.call(putVariable, { name, value }));
  expect(await put('V', 'x'.repeat(limits.variableBytes + 1))).toBe('InvalidInput');
  // As JSON, each of these takes six times its length.
  const outcomes = [];
  for (let at = 0; at < 11; at++) outcomes.push(await put(`V${at}`, '\0'.repeat(limits.variableBytes)));
  expect(outcomes).toEqual([...Array(10).fill('done'), 'TooLarge']);
  expect(Object.keys((await owner.resolve()).vars)).toHaveLength(10);
});
