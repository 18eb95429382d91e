import pg from 'pg';
import { z } from 'zod';
import type { DataFolder } from '../instance/data-folder.ts';
import { fault, type Finding, ok, reasonOf, warning } from './finding.ts';
import { checkStoredData } from './stored-data.ts';

const TIMEOUT_MS = 5000;
/** The oldest that Warren is tested on. */
const LEAST_VERSION = 15;
/** About what one more replica of a service opens. */
const SPARE_CONNECTIONS = 12;
const MOST_SKEW_SECONDS = 2;

const serverSchema = z.object({
  version: z.int(),
  isStandby: z.boolean(),
  unsafe: z.array(z.string()),
  allowed: z.int(),
  used: z.int(),
  now: z.date(),
});
type Server = z.infer<typeof serverSchema>;

const SERVER_QUERY = `
  SELECT current_setting('server_version_num')::int / 10000 AS version,
    current_setting('transaction_read_only')::bool AS "isStandby",
    ARRAY(SELECT name::text FROM pg_settings
      WHERE name IN ('fsync', 'synchronous_commit', 'full_page_writes') AND setting = 'off' ORDER BY name) AS unsafe,
    current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int AS allowed,
    (SELECT sum(numbackends)::int FROM pg_stat_database) AS used,
    clock_timestamp() AS now`;

function judgeServer({ version, isStandby }: Server, host: string): Finding {
  const detail = `PostgreSQL ${version} at ${host}`;
  if (isStandby) return fault('postgres', `${detail} is read-only.`, 'Point DATABASE_URL at the primary.');
  if (version >= LEAST_VERSION) return ok('postgres', `${detail}.`);
  return warning(
    'postgres',
    `${detail} is older than any that Warren is tested on.`,
    `Upgrade to ${LEAST_VERSION} or later.`,
  );
}

function judgeDurability({ unsafe }: Server): Finding {
  if (unsafe.length === 0) return ok('durability', 'fsync, synchronous_commit and full_page_writes are on.');
  const detail = `With ${unsafe.join(' and ')} off, a crash can lose accepted deliveries.`;
  return fault('durability', detail, 'Set each to on, for the server, the database and the role.');
}

function judgeConnections({ allowed, used }: Server): Finding {
  const detail = `${used} of ${allowed} are in use.`;
  if (allowed - used >= SPARE_CONNECTIONS) return ok('connections', detail);
  return warning('connections', detail, 'Raise max_connections, or run fewer replicas.');
}

/** The server read its clock at some time between the two given, so only what lies outside them is skew. */
function judgeClock({ now }: Server, askedAt: number, answeredAt: number): Finding {
  const seconds = Math.max(askedAt - now.getTime(), now.getTime() - answeredAt) / 1000;
  if (seconds <= MOST_SKEW_SECONDS) return ok('clock', "It agrees with the database's.");
  return fault('clock', `It is ${Math.round(seconds)} s from the database's.`, 'Keep both in step, with NTP.');
}

export async function* checkPostgres(url: string, folder: DataFolder): AsyncGenerator<Finding> {
  const host = new URL(url).host || 'its socket';
  const client = new pg.Client({
    connectionString: url,
    application_name: 'warren-doctor',
    connectionTimeoutMillis: TIMEOUT_MS,
    query_timeout: TIMEOUT_MS,
  });
  // Each `error` event also rejects the query that it interrupts.
  client.on('error', () => undefined);
  try {
    await client.connect();
  } catch (error) {
    yield fault(
      'postgres',
      `Cannot use PostgreSQL at ${host}: ${reasonOf(error)}.`,
      'Check DATABASE_URL, and that the server runs.',
    );
    return;
  }
  try {
    const askedAt = Date.now();
    const server = serverSchema.parse((await client.query(SERVER_QUERY)).rows[0]);
    const clock = judgeClock(server, askedAt, Date.now());
    yield* [judgeServer(server, host), judgeDurability(server), judgeConnections(server), clock];
    yield* checkStoredData(client, folder);
  } finally {
    await client.end();
  }
}
