import { sqlMigration } from '@warren/event-store';

export const migration = sqlMigration(
  'Addons',
  '2026-12-19T22:35Z',
  `
  CREATE TABLE addons (
    id text COLLATE "C" PRIMARY KEY,
    organisation_id uuid NOT NULL,
    label_key text NOT NULL,
    phase text NOT NULL,
    revision integer NOT NULL,
    created_at timestamptz NOT NULL,
    addon json NOT NULL
  );
  CREATE INDEX ON addons (organisation_id, label_key);

  CREATE TABLE addon_backups (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    addon_id text COLLATE "C" NOT NULL,
    name text COLLATE "C" NOT NULL,
    status text NOT NULL,
    attempts integer NOT NULL,
    error text,
    scheduled_for timestamptz,
    started_at timestamptz NOT NULL,
    place text,
    size integer,
    contents json,
    restored_at timestamptz
  );
  CREATE INDEX ON addon_backups (addon_id, name);
  `,
);
