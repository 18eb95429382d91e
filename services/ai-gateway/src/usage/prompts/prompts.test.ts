import { randomUUID } from 'node:crypto';
import { deletePrompts, inferChat, listPrompts } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { useGateway } from '../../test-support/gateway.ts';

const gateway = useGateway();
const saying = (content) => ({ messages: [{ role: 'user', content }] });
const logOf = async ({ name }, query = {}) => (await gateway.call(listPrompts, { model: name, ...query })).items;

async function echoing(settings = { logPrompts: true }) {
  const model = await gateway.addModel(settings);
  model.answer(({ messages: [{ text }] }) => (text.endsWith('!') ? { status: 400, message: text } : { text }));
  return model;
}

it('writes no prompt or reply anywhere unless the configuration says so', async () => {
  const model = await echoing({});
  for (const fields of [saying('private'), { ...saying('private'), stream: true }, saying('private!')]) {
    expect((await gateway.chat(model, fields)).text).toContain('private');
  }
  expect([await logOf(model), (await gateway.usageOf(model)).requests]).toEqual([[], 3]);
  expect(await gateway.writtenText()).not.toContain('private');
});

it('keeps them, newest first, until they are deleted, and then nothing is left', async () => {
  const model = await echoing();
  await gateway.chat(model, saying('kept \0\ud83d'));
  await gateway.chat(model, { ...saying('kept in a stream'), stream: true });
  await gateway.chat(model, saying('kept!'));
  const first = await gateway.call(listPrompts, { model: model.name, limit: 2 });
  const entries = [...first.items, ...(await logOf(model, { cursor: first.next }))];
  expect(entries.map(({ reply }) => reply)).toEqual([
    expect.stringContaining('kept!'),
    'kept in a stream',
    'kept \0\ud83d',
  ]);
  expect(JSON.parse(entries[2].request)).toMatchObject(saying('kept \0\ud83d'));
  const requestId = model.requests[0].headers['x-request-id'];
  expect(entries[2]).toMatchObject({ keyId: gateway.owner.keyId, requestId, truncated: false });

  expect(await gateway.call(deletePrompts, { to: '2020-01-01' })).toEqual({ deleted: 0 });
  expect(await gateway.call(deletePrompts, { model: model.name })).toEqual({ deleted: 3 });
  expect(await gateway.writtenText()).not.toContain('kept');
});

it("shows them only to the organisation's admins", async () => {
  const model = await echoing();
  await gateway.chat(model);
  const { actor: stranger } = gateway.addKey({ role: 'owner', organisationId: randomUUID() });
  for (const contract of [listPrompts, deletePrompts]) {
    await expect(gateway.call(contract, { actor: gateway.addKey().actor })).rejects.toMatchObject({
      code: 'Forbidden',
    });
  }
  await gateway.call(deletePrompts, { actor: stranger });
  expect([(await logOf(model, { actor: stranger })).length, (await logOf(model)).length]).toEqual([0, 1]);
});

it("masks a run's secrets", async () => {
  const model = await echoing();
  gateway.secrets.TOKEN = 'hush"hush';
  const run = { organisationId: gateway.organisationId, runId: randomUUID(), timeoutMs: 5000, secrets: ['TOKEN'] };
  await gateway.bus.call(inferChat, { ...run, request: { model: model.name, ...saying('Use hush"hush') } });
  expect(await logOf(model, { run: run.runId })).toMatchObject([{ reply: 'Use [secret TOKEN]' }]);
  expect(await gateway.writtenText()).not.toContain('hush');
});

it('bounds the length, number and age of entries', async () => {
  const model = await echoing();
  const stored = async () => (await gateway.database.query('SELECT count(*)::int FROM ai_gateway.prompts'))[0].count;
  await gateway.database.query(
    `INSERT INTO ai_gateway.prompts SELECT lpad(to_hex(n), 32, '0')::uuid, $1, now() - interval '8 days', NULL, NULL,
       '', $2, '""', '""', false FROM generate_series(1, 10000) AS n`,
    [gateway.organisationId, model.name],
  );
  await gateway.chat(model, saying('x'.repeat(100_000)));
  const entries = await logOf(model);
  expect(entries).toMatchObject([{ truncated: true, reply: 'x'.repeat(32_768) }]);
  expect([entries[0].request.length, await stored()]).toEqual([32_768, 10_000]);

  await gateway.addReplica();
  await eventually(async () => expect(await stored()).toBeLessThan(10));
});
