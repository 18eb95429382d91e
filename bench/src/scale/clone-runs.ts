import type pg from 'pg';

const BATCH = 50_000;
/** Short of a week, so that retention prunes none of them. */
const HISTORY = `interval '6 days'`;
const INSTANT = String.raw`\d{4}-\d\d-\d\dT[\d:.]+Z`;

// Even runs have a time-ordered id, as those without a delivery key do. Odd runs have a hash, as those with one do.
const PLAN_BATCH = `
  INSERT INTO clones
  SELECT CASE WHEN n % 2 = 0
              THEN lpad(to_hex((date_part('epoch', at) * 1000)::bigint), 12, '0') || '7' || substr(hash, 14)
              ELSE overlay(hash PLACING '5' FROM 13) END::uuid,
         ($4::uuid[])[1 + n / 2 % cardinality($4::uuid[])], at,
         to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')
  FROM generate_series($1::int, $2::int) AS n,
       LATERAL (SELECT date_trunc('milliseconds', $5::timestamptz - ${HISTORY} * (1 - n::float8 / $3)) AS at,
                       overlay(md5(n::text) PLACING '8' FROM 17) AS hash) AS derived`;

const copyEvents = (schema: string) => `
  WITH original AS MATERIALIZED (
    SELECT *, regexp_replace(data, '${INSTANT}', '<instant>', 'g') AS pattern FROM ${schema}.events
    WHERE stream_type IN ('run', 'delivery') AND stream_id = ANY ($1))
  INSERT INTO ${schema}.events (stream_type, stream_id, version, schema_version, type, data)
  SELECT event.* FROM clones, LATERAL (
    SELECT stream_type, clones.id, version, schema_version, type, replace(pattern, '<instant>', clones.instant)
    FROM original WHERE stream_id = clones.original OFFSET 0) AS event`;

/** Whatever columns the table has besides `changes` keep the original's values. */
const copyRows = (table: string, idColumn: string, changes: string) => `
  WITH original AS MATERIALIZED (SELECT ${idColumn} AS id, stored FROM ${table} AS stored WHERE ${idColumn} = ANY ($1))
  INSERT INTO ${table}
  SELECT copy.* FROM clones JOIN original ON original.id = clones.original,
    jsonb_populate_record(stored, jsonb_build_object('${idColumn}', clones.id, ${changes})) AS copy`;

const COPIES = [
  copyEvents('ingress'),
  copyRows('ingress.accepted_deliveries', 'run_id', `'received_at', at`),
  copyEvents('executor'),
  copyRows('executor.runs', 'id', `'created_at', at, 'finished_at', at`),
];

/**
 * Stores `count` copies of real runs, with their events and deliveries. They go in oldest first and through the indexes,
 * which so come out as they would have grown. The `originals` take turns, so one that is listed twice is twice as common.
 */
export async function cloneRuns(client: pg.Client, originals: string[], count: number, signal: AbortSignal) {
  const now = new Date();
  await client.query('CREATE TEMPORARY TABLE clones (id uuid, original uuid, at timestamptz, instant text)');
  for (let first = 1; first <= count; first += BATCH) {
    signal.throwIfAborted();
    await client.query(PLAN_BATCH, [first, Math.min(first + BATCH - 1, count), count, originals, now]);
    await client.query('ANALYZE clones');
    for (const copy of COPIES) await client.query(copy, [[...new Set(originals)]]);
    await client.query('TRUNCATE clones');
  }
  // As autovacuum would have done over those days.
  await client.query('VACUUM ANALYZE');
}
