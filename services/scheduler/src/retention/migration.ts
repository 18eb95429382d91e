import { sqlMigration } from '@warren/event-store';

export const retentionMigration = sqlMigration(
  'Retention',
  '2026-12-20T02:01Z',
  `
  -- The latest slot of each schedule that fired and was pruned.
  CREATE TABLE pruned_slots (schedule_id uuid PRIMARY KEY, scheduled_time timestamptz NOT NULL);
  CREATE INDEX missed_slots ON firings (scheduled_time) WHERE fired_at IS NULL;
  `,
);
