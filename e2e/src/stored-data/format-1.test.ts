import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseJson } from '@warren/contracts';
import { CLI_ENTRY, createDatabase, startStack } from '@warren/testing';
import { run } from '../test-support/commands.ts';
import {
  chat,
  deliver,
  digestOfFolder,
  folderOfFormat,
  known,
  migrationDigests,
  postForm,
  settings,
} from './fixture.ts';

const folder = folderOfFormat(1);
const read = (name) => readFileSync(path.join(folder, name), 'utf8');
const facts = JSON.parse(read('facts.json'));
const answers = read('answers.jsonl')
  .trim()
  .split('\n')
  .map((line) => parseJson(line));

it('is as it was recorded', () => {
  expect(digestOfFolder(folder)).toBe(readFileSync(`${folder}.sha256`, 'utf8').trim());
});

it('was made by migrations that have not changed since', async () => {
  expect(await migrationDigests()).toMatchObject(JSON.parse(read('migrations.json')));
}, 120_000);

describe("opened by today's Warren", () => {
  let database, dataFolder, stack, outbox;
  beforeAll(async () => {
    database = await createDatabase();
    await database.query(read('database.sql'));
    outbox = await database.query('SELECT body FROM ingress.outbox');
    dataFolder = mkdtempSync(path.join(tmpdir(), 'warren-format-'));
    cpSync(path.join(folder, 'blobs'), path.join(dataFolder, 'blobs'), { recursive: true });
    // The servers that the data names are long gone, so it may call none.
    const places = { DATABASE_URL: database.url, WARREN_DATA_DIR: dataFolder, WARREN_EGRESS_ALLOW: '' };
    stack = await startStack({ arrangement: 'one-process', env: { ...settings, ...facts.env, ...places } });
  }, 120_000);
  afterAll(async () => {
    await stack?.stop();
    await database?.drop();
    if (dataFolder) rmSync(dataFolder, { recursive: true });
  });

  const warren = (...args) => run(process.execPath, [CLI_ENTRY, ...args], { env: stack.env });
  const endOf = async (runId) => (await stack.waitForRun(runId, { timeoutMs: 90_000 })).nodes.end.output;

  /** An answer may have gained fields, and a list may have gained newer items. */
  async function expectRecordedAnswers() {
    for (const { path: address, body: recorded } of answers) {
      const { body } = await stack.api('GET', address);
      if (/\/(audit|deliveries)/.test(address)) body.items = body.items.slice(-recorded.items.length);
      expect({ [address]: body }).toMatchObject({ [address]: recorded });
    }
  }

  it('shows what it showed', () => expectRecordedAnswers());

  it('shows the same from read models that are made again', async () => {
    await database.query('DELETE FROM config.variables');
    await warren('rebuild');
    await expectRecordedAnswers();
  }, 120_000);

  it('runs the delivery that was in the outbox', async () => {
    expect(outbox).toContainEqual({ body: expect.stringContaining(facts.outboxRun) });
    const { output } = (await stack.waitForRun(facts.outboxRun, { timeoutMs: 90_000 })).nodes.order;
    expect(output).toEqual({ body: parseJson(known.delivery), region: 'Tromsø', masked: '[secret SIGNING]' });
  }, 120_000);

  it('finishes the runs that waited', async () => {
    for (const [output, runId] of Object.entries(facts.waitingRuns)) expect(await endOf(runId)).toBe(output);
  }, 120_000);

  it('takes a decision on the approval, for the year that it lasts', async () => {
    const { status } = await stack.api('POST', `/approvals/${facts.approval.id}/approve`);
    const hasExpired = Date.now() > Date.parse(facts.approval.expiresAt);
    expect([status, await endOf(facts.askingRun)]).toEqual(hasExpired ? [409, 'expired'] : [200, 'approved']);
  });

  it('decrypts its secrets, and knows a delivery and a slot that it has had', async () => {
    expect(await deliver(stack, facts.orders, 'delivered')).toBe(facts.deliveredRun);
    const day = { from: '2026-01-05', to: '2026-01-05' };
    const { body } = await stack.api('POST', `/schedules/${facts.schedule}/backfill`, day);
    expect(body).toMatchObject({ runIds: [], alreadyFired: 1 });
  });

  it('takes the password and the key, but not the key that was revoked', async () => {
    expect((await postForm(stack, '/auth/sign-in', known.user)).status).toBe(303);
    expect((await stack.api('GET', '/me', undefined, { key: facts.key })).status).toBe(200);
    expect((await stack.api('GET', '/me', undefined, { key: facts.revokedKey })).status).toBe(401);
  });

  it('has the file and the chat', async () => {
    expect((await stack.api('GET', facts.filePath)).text).toBe(known.upload);
    expect(await chat(stack, facts.parrot, facts.key)).toEqual({ heard: 2 });
  });

  it('is refused once it is marked as a newer format', async () => {
    await database.query('UPDATE executor.data_format SET version = 999');
    await expect(warren('rebuild', 'executor')).rejects.toThrow(
      'A newer release of Warren stored the data of executor in format 999',
    );
  }, 120_000);
});
