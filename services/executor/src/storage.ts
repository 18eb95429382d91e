import { blobUsesMigration } from '@warren/blobs';
import { sqlMigration, type Storage } from '@warren/event-store';
import { approvalStream } from './approvals/approval-stream.ts';
import { leaseRows } from './engine/lease.ts';
import { retentionMigration } from './retention/migration.ts';
import { runStream } from './runs/run-stream.ts';
import { workerJobsMigration } from './workers/job-table.ts';
import { versionStream } from './workflows/versions.ts';
import { workflowStream } from './workflows/workflow-stream.ts';

const workflowsAndRuns = sqlMigration(
  'WorkflowsAndRuns',
  '2026-12-19T00:00Z',
  `
  CREATE TABLE workflows (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    name text NOT NULL,
    revision integer NOT NULL,
    version integer NOT NULL,
    state text NOT NULL,
    trigger text NOT NULL,
    max_concurrent integer,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL
  );
  CREATE INDEX workflows_by_name ON workflows (organisation_id, name);

  CREATE TABLE runs (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    workflow_version integer NOT NULL,
    status text NOT NULL,
    created_at timestamptz NOT NULL,
    finished_at timestamptz,
    holder uuid,
    wake_at timestamptz
  );
  CREATE INDEX runs_by_organisation ON runs (organisation_id, created_at, id);
  CREATE INDEX runs_by_workflow ON runs (workflow_id, created_at, id);
  -- A run that succeeds in one commit enters none of these.
  CREATE INDEX runs_by_status ON runs (status, workflow_id, created_at, id) WHERE status <> 'succeeded';
  CREATE INDEX runs_by_organisation_status ON runs (organisation_id, status, created_at, id) WHERE status <> 'succeeded';
  CREATE INDEX runs_held ON runs (holder) WHERE holder IS NOT NULL;
  CREATE INDEX runs_asleep ON runs (wake_at) WHERE holder IS NULL AND wake_at IS NOT NULL;

  CREATE TABLE leases (holder uuid PRIMARY KEY, expires_at timestamptz NOT NULL);
  `,
);

const schedules = sqlMigration(
  'Schedules',
  '2026-12-19T12:00Z',
  `
  ALTER TABLE workflows ADD schedules text, ADD prompts_for_task boolean NOT NULL DEFAULT false;
  ALTER TABLE runs ADD lane_id uuid, ADD lane_limit integer;
  `,
);

const pendingSteps = sqlMigration(
  'PendingSteps',
  '2026-12-19T18:00Z',
  `
  ALTER TABLE runs ADD parent_id uuid;
  CREATE INDEX runs_by_parent ON runs (parent_id) WHERE parent_id IS NOT NULL AND finished_at IS NULL;

  CREATE TABLE signals (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, run_id uuid NOT NULL, step text NOT NULL);

  CREATE TABLE open_approvals (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    run_id uuid NOT NULL,
    requested_at timestamptz NOT NULL
  );
  CREATE INDEX open_approvals_by_organisation ON open_approvals (organisation_id, requested_at, id);

  CREATE TABLE signing_keys (purpose text PRIMARY KEY, key bytea NOT NULL);
  `,
);

const tools = sqlMigration(
  'Tools',
  '2026-12-19T21:00Z',
  `
  ALTER TABLE workflows ADD tool_name text;
  CREATE INDEX workflows_by_tool_name ON workflows (organisation_id, tool_name) WHERE tool_name IS NOT NULL;
  `,
);

const testRuns = sqlMigration(
  'TestRuns',
  '2026-12-20T02:10Z',
  'CREATE INDEX runs_of_drafts ON runs (organisation_id, created_at, id) WHERE workflow_version = 0',
);

export const storage: Storage = {
  schema: 'executor',
  streams: [workflowStream, versionStream, runStream, approvalStream],
  tables: [leaseRows],
  migrations: [
    workflowsAndRuns,
    schedules,
    pendingSteps,
    tools,
    workerJobsMigration,
    blobUsesMigration('run'),
    retentionMigration,
    testRuns,
  ],
};
