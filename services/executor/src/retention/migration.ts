import { sqlMigration } from '@warren/event-store';

// No index on `runs` is added for a run without a parent: pruning walks the one that lists an organisation's runs.
export const retentionMigration = sqlMigration(
  'Retention',
  '2026-12-20T02:01Z',
  `
  CREATE INDEX runs_by_any_parent ON runs (parent_id) WHERE parent_id IS NOT NULL;
  CREATE INDEX worker_jobs_by_run ON worker_jobs (run_id);

  CREATE TABLE run_approvals (run_id uuid NOT NULL, id uuid NOT NULL, PRIMARY KEY (run_id, id));
  INSERT INTO run_approvals
  SELECT substring(data FROM '"runId":"([0-9a-f-]{36})"')::uuid, stream_id
  FROM events WHERE stream_type = 'approval' AND version = 1;

  -- What other services have yet to forget.
  CREATE TABLE pruned_runs (id uuid PRIMARY KEY, workflow_id uuid NOT NULL, created_at timestamptz NOT NULL);
  CREATE TABLE released_blobs (
    path text COLLATE "C" NOT NULL,
    organisation_id uuid NOT NULL,
    PRIMARY KEY (path, organisation_id)
  );

  -- No run that was created later has been pruned.
  CREATE TABLE pruned_through (is_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_only_row), created_at timestamptz NOT NULL);
  `,
);
