import { receiptsMigration } from '../outbox/receipts.ts';
import { sqlMigration } from './tables.ts';

/** The tables that every service's schema has. Payloads are text, because `jsonb` refuses `\u0000`. */
export const eventStoreMigrations = [
  sqlMigration(
    'EventStore',
    '2026-12-01T00:00Z',
    `
    CREATE TABLE events (
      stream_id uuid NOT NULL,
      version integer NOT NULL,
      schema_version smallint NOT NULL,
      stream_type text COLLATE "C" NOT NULL,
      type text NOT NULL,
      data text NOT NULL,
      PRIMARY KEY (stream_type, stream_id, version)
    ) WITH (toast_tuple_target = 8160);

    CREATE TABLE outbox (
      id uuid PRIMARY KEY,
      due_at timestamptz NOT NULL,
      routing_key text NOT NULL,
      request_id text,
      body text NOT NULL
    ) WITH (toast_tuple_target = 8160, vacuum_truncate = false);
    CREATE INDEX outbox_by_due_time ON outbox (due_at);
    `,
  ),
  receiptsMigration,
  sqlMigration('DataFormat', '2026-12-20T02:10Z', 'CREATE TABLE data_format AS SELECT 1 AS version'),
];
