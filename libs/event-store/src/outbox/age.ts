import pg from 'pg';

/** Gives `seconds`, unless the outbox is empty. An id is a UUIDv7, so the first is the oldest and begins with its time. */
export const outboxAgeQuery = (schema: string): string => `
  SELECT greatest(0, extract(epoch FROM now()) - ('x' || left(replace(id::text, '-', ''), 12))::bit(48)::bigint / 1000.0)::float8 AS seconds
  FROM ${pg.escapeIdentifier(schema)}.outbox ORDER BY id LIMIT 1`;
