import pg from 'pg';

const firstOf = (schema: string, table: string) =>
  `(SELECT id FROM ${pg.escapeIdentifier(schema)}.${table} ORDER BY id LIMIT 1)`;

/** Gives `seconds`, unless no message waits. An id is a UUIDv7, so the first is the oldest and begins with its time. */
export const outboxAgeQuery = (schema: string): string => `
  SELECT greatest(0, extract(epoch FROM now()) - ('x' || left(replace(id::text, '-', ''), 12))::bit(48)::bigint / 1000.0)::float8 AS seconds
  FROM (${firstOf(schema, 'outbox')} UNION ALL ${firstOf(schema, 'unreceived')}) AS waiting ORDER BY id LIMIT 1`;
