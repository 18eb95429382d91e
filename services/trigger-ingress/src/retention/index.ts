import { blobUsesMigration } from '@warren/blobs';
import { sqlMigration } from '@warren/event-store';
import type { Feature } from '@warren/runtime';
import { RetentionController } from './retention.controller.ts';

export const retention: Feature = {
  controllers: [RetentionController],
  migrations: [
    blobUsesMigration('delivery'),
    sqlMigration(
      'Retention',
      '2026-12-20T02:01Z',
      `
      -- The newest success of each trigger that is no longer in the log.
      CREATE TABLE pruned_successes (workflow_id uuid PRIMARY KEY, received_at timestamptz NOT NULL);
      CREATE INDEX unaccepted_deliveries_with_input ON unaccepted_deliveries (received_at) WHERE kept_input IS NOT NULL;
      `,
    ),
  ],
};
