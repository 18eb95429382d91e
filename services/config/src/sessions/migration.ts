import { sqlMigration } from '@warren/event-store';

// No key refers to `users`: that is a read model, which a rebuild empties.
export const migration = sqlMigration(
  'Sessions',
  '2026-12-19T22:33Z',
  `
  CREATE INDEX ON users (email);

  CREATE TABLE passwords (
    user_id uuid PRIMARY KEY,
    recipe text NOT NULL,
    hash bytea NOT NULL
  );

  CREATE TABLE password_links (
    user_id uuid PRIMARY KEY,
    token_hash text NOT NULL UNIQUE,
    highest_role text NOT NULL,
    expires_at timestamptz NOT NULL
  );

  CREATE TABLE sessions (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    user_id uuid NOT NULL,
    token_hash text NOT NULL UNIQUE,
    address text NOT NULL,
    user_agent text NOT NULL,
    created_at timestamptz NOT NULL,
    last_used_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL
  );
  CREATE INDEX ON sessions (organisation_id, id);
  CREATE INDEX ON sessions (user_id);

  CREATE TABLE app_grants (
    hash text PRIMARY KEY,
    session_id uuid NOT NULL REFERENCES sessions ON DELETE CASCADE,
    app_id text NOT NULL,
    expires_at timestamptz NOT NULL
  );
  CREATE INDEX ON app_grants (session_id);

  CREATE TABLE sign_in_attempts (
    subject text PRIMARY KEY,
    count integer NOT NULL,
    expires_at timestamptz NOT NULL
  );
  `,
);
