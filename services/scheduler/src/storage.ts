import { sqlMigration, type Storage } from '@warren/event-store';
import { backupPlans, backupSlotStream } from './backups/backup-slots.ts';
import { firingStream } from './firings/firing-stream.ts';
import { retentionMigration } from './retention/migration.ts';
import { progressRows } from './schedules/progress.ts';
import { scheduleStream } from './schedules/schedule-stream.ts';

const schedulesAndFirings = sqlMigration(
  'SchedulesAndFirings',
  '2026-12-19T12:00Z',
  `
  CREATE TABLE schedules (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    name text NOT NULL,
    document text NOT NULL
  );
  CREATE INDEX schedules_by_workflow ON schedules (organisation_id, workflow_id, name);

  CREATE TABLE workflow_revisions (workflow_id uuid PRIMARY KEY, revision integer NOT NULL);

  CREATE TABLE progress (
    schedule_id uuid PRIMARY KEY,
    workflow_id uuid NOT NULL,
    next_at timestamptz,
    fire_count integer NOT NULL DEFAULT 0,
    last_fired_at timestamptz,
    last_error text,
    last_error_at timestamptz,
    tick_token text NOT NULL
  );
  CREATE INDEX progress_by_next_slot ON progress (next_at);

  CREATE TABLE firings (
    schedule_id uuid NOT NULL,
    scheduled_time timestamptz NOT NULL,
    id uuid NOT NULL,
    source text NOT NULL,
    fired_at timestamptz,
    delayed boolean NOT NULL,
    PRIMARY KEY (schedule_id, scheduled_time, id)
  );
  `,
);

const addonBackups = sqlMigration(
  'AddonBackups',
  '2026-12-19T22:40Z',
  `
  CREATE TABLE backup_plans (
    addon_id text PRIMARY KEY,
    plan json NOT NULL,
    next_at timestamptz
  );
  CREATE INDEX backup_plans_by_next_slot ON backup_plans (next_at);
  `,
);

export const storage: Storage = {
  schema: 'scheduler',
  streams: [scheduleStream, firingStream, backupSlotStream],
  tables: [progressRows, backupPlans],
  migrations: [schedulesAndFirings, addonBackups, retentionMigration],
};
