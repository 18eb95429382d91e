import { sqlMigration } from '@warren/event-store';

export const migration = sqlMigration(
  'Apps',
  '2026-12-19T22:41Z',
  `
  CREATE TABLE apps (
    id text COLLATE "C" PRIMARY KEY,
    organisation_id uuid NOT NULL,
    name_key text COLLATE "C" NOT NULL,
    app json NOT NULL,
    UNIQUE (organisation_id, name_key)
  );

  CREATE TABLE app_vitals (
    app_id text COLLATE "C" PRIMARY KEY,
    lease_until timestamptz,
    outage text
  );
  `,
);
