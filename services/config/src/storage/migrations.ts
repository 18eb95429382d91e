import { sqlMigration } from '@warren/event-store';

export const migrations = [
  sqlMigration(
    'Config',
    '2026-12-02T00:00Z',
    `
    CREATE TABLE organisations (
      id uuid PRIMARY KEY,
      name text NOT NULL UNIQUE,
      is_first boolean NOT NULL,
      created_at timestamptz NOT NULL
    );

    CREATE TABLE users (
      id uuid PRIMARY KEY,
      organisation_id uuid NOT NULL,
      email text NOT NULL,
      name text,
      role text NOT NULL,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON users (organisation_id, id);

    CREATE TABLE api_keys (
      id uuid PRIMARY KEY,
      organisation_id uuid NOT NULL,
      user_id uuid NOT NULL,
      name text NOT NULL,
      hash text NOT NULL UNIQUE,
      prefix text,
      highest_role text NOT NULL,
      scopes text[],
      created_at timestamptz NOT NULL,
      expires_at timestamptz
    );
    CREATE INDEX ON api_keys (organisation_id, id);

    CREATE TABLE secrets (
      organisation_id uuid NOT NULL,
      name text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      PRIMARY KEY (organisation_id, name)
    );

    CREATE TABLE secret_values (
      organisation_id uuid NOT NULL,
      name text COLLATE "C" NOT NULL,
      master_key_id text NOT NULL,
      wrapped_key bytea NOT NULL,
      ciphertext bytea NOT NULL,
      PRIMARY KEY (organisation_id, name)
    );
    CREATE INDEX ON secret_values (master_key_id);

    CREATE TABLE variables (
      organisation_id uuid NOT NULL,
      name text COLLATE "C" NOT NULL,
      value_json text NOT NULL,
      version integer NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      PRIMARY KEY (organisation_id, name)
    );

    CREATE TABLE audit_log (
      organisation_id uuid NOT NULL,
      id uuid NOT NULL,
      at timestamptz NOT NULL,
      actor json,
      action text NOT NULL,
      subject text NOT NULL,
      details json NOT NULL,
      request_id text,
      PRIMARY KEY (organisation_id, id)
    );
    `,
  ),
];
