// Records a fixture of stored data from a real instance. See docs/upgrading.md.
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hasEnded, stringifyJson } from '@warren/contracts';
import { startStack } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import pg from 'pg';
import { run } from '../test-support/commands.ts';
import { deliver, digestOfFolder, folderOfFormat, migrationDigests, settings } from './fixture.ts';
import * as populate from './populate.ts';

/** What the API shows of all that time does not change, by path. */
async function answersOf({ call }, { schedule, keyId, orders }) {
  const workflows = (await call('GET', '/workflows')).items;
  const ended = (await call('GET', '/runs')).items.filter(({ status }) => hasEnded(status));
  const paths = [
    ...['/me', '/users', '/keys', '/organisations', '/audit?limit=500', '/secrets', '/variables', '/workflows'],
    ...['/llm-configs', '/teams', '/agents', '/usage?from=2026-01-01T00:00:00Z', `/keys/${keyId}/limits`],
    ...['/addons/Shop', '/apps/board', `/schedules/${schedule}`, `/schedules/${schedule}/firings`],
    ...['versions', 'deliveries'].map((part) => `/workflows/${orders}/${part}`),
    ...workflows.map(({ id }) => `/workflows/${id}?version=1`),
    ...ended.flatMap(({ id }) => [`/runs/${id}`, `/runs/${id}/events`]),
  ];
  return Object.fromEntries(await Array.fromAsync(paths, async (each) => [each, await call('GET', each)]));
}

/** Kills Warren while the executor cannot store an accepted delivery's run, which leaves its message in the outbox. */
async function crashAfterDelivery(stack, workflowId) {
  const client = new pg.Client(stack.databaseUrl);
  await client.connect();
  try {
    await client.query('BEGIN; LOCK executor.events IN EXCLUSIVE MODE');
    const runId = await deliver(stack, workflowId, 'in the outbox');
    await stack.kill();
    await client.query(`SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity
      WHERE datname = current_database() AND pid <> pg_backend_pid() AND backend_type = 'client backend'`);
    return runId;
  } finally {
    await client.end();
  }
}

/** Plain SQL, without comments, psql's own commands, or a setting that only some versions of PostgreSQL know. */
async function dump(databaseUrl) {
  const sql = await run('pg_dump', ['--inserts', '--no-owner', '--no-privileges', databaseUrl]);
  return sql.replace(/^(--( .*)?|\\(un)?restrict .*|SET \w+_timeout = 0;)\n+/gm, '');
}

async function record(folder) {
  await using cleanup = new AsyncDisposableStack();
  const model = cleanup.adopt(await startOpenAi(), (started) => started.close());
  const stack = cleanup.adopt(await startStack({ arrangement: 'one-process', env: settings }), (own) => own.stop());
  const client = populate.clientOf(stack);
  const access = await populate.addAccess(client);
  await populate.addAppAndAddon(client, new URL(model.baseUrl).origin);
  await populate.addAgentRun(client, model);
  const triggered = await populate.addTriggeredRuns(client, access.key);
  const { refund } = await populate.addEndedRuns(client);
  const waiting = await populate.addWaitingRuns(client, refund);
  const answers = await answersOf(client, { ...access, ...triggered });
  for (const runId of Object.values(waiting.waitingRuns)) {
    if (`/runs/${runId}` in answers) throw new Error('The machine is too busy: a run that should wait has ended.');
  }
  const outboxRun = await crashAfterDelivery(stack, triggered.orders);

  const { WARREN_ADMIN_KEY, WARREN_ENCRYPTION_KEY, WARREN_DATA_DIR } = stack.env;
  const facts = { env: { WARREN_ADMIN_KEY, WARREN_ENCRYPTION_KEY }, ...access, ...triggered, ...waiting, outboxRun };
  const lines = Object.entries(answers).map(([each, body]) => `${stringifyJson({ path: each, body })}\n`);
  const files = {
    'database.sql': await dump(stack.databaseUrl),
    'facts.json': `${JSON.stringify(facts, null, 2)}\n`,
    'answers.jsonl': lines.join(''),
    'migrations.json': `${JSON.stringify(await migrationDigests(), null, 2)}\n`,
  };
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
  cpSync(path.join(WARREN_DATA_DIR, 'blobs'), path.join(folder, 'blobs'), { recursive: true });
  writeFileSync(`${folder}.sha256`, `${digestOfFolder(folder)}\n`);
}

const [format = ''] = process.argv.slice(2);
if (!/^\d+$/.test(format)) throw new Error('Name the format, as in `npm run fixture -- 2`.');
if (existsSync(folderOfFormat(format))) throw new Error(`Format ${format} has a fixture, which must not change.`);
await record(folderOfFormat(format));
console.log(`Recorded ${folderOfFormat(format)}`);
