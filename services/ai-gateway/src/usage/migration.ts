import { sqlMigration } from '@warren/event-store';

export const migration = sqlMigration(
  'Usage',
  '2026-12-10T01:00Z',
  `
  CREATE TABLE usage_totals (
    stream_id uuid NOT NULL,
    line integer NOT NULL,
    organisation_id uuid NOT NULL,
    hour timestamptz NOT NULL,
    key_id uuid,
    run_id uuid,
    model text COLLATE "C" NOT NULL,
    requests bigint NOT NULL,
    failed_requests bigint NOT NULL,
    prompt_tokens bigint NOT NULL,
    completion_tokens bigint NOT NULL,
    estimated_tokens bigint NOT NULL,
    PRIMARY KEY (stream_id, line)
  );
  CREATE INDEX usage_totals_by_hour ON usage_totals (organisation_id, hour);
  CREATE INDEX usage_totals_by_run ON usage_totals (run_id) WHERE run_id IS NOT NULL;

  CREATE TABLE key_limits (key_id uuid PRIMARY KEY, limits json NOT NULL);
  CREATE TABLE key_meters (key_id uuid PRIMARY KEY, meter text NOT NULL);

  CREATE TABLE prompts (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    at timestamptz NOT NULL,
    key_id uuid,
    run_id uuid,
    request_id text NOT NULL,
    model text NOT NULL,
    request text NOT NULL,
    reply text NOT NULL,
    truncated boolean NOT NULL
  );
  CREATE INDEX prompts_by_organisation ON prompts (organisation_id, id);
  CREATE INDEX prompts_by_age ON prompts (at);
  `,
);
