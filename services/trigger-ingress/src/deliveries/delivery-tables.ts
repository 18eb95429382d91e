import type { Delivery } from '@warren/contracts';
import { defineTable, sqlMigration } from '@warren/event-store';

export interface AcceptedRow {
  workflowId: string;
  receivedAt: string;
  runId: string;
  eventType: string | null;
  clientAddress: string;
  replayOf: string | null;
  replayedBy: string | null;
}

// One index, which is the order of the log, because every run pays for each.
export const acceptedDeliveries = defineTable<AcceptedRow>('accepted_deliveries', {
  workflowId: { type: 'uuid', primary: true },
  receivedAt: { type: 'timestamptz', primary: true },
  runId: { type: 'uuid', primary: true },
  eventType: { type: 'text', nullable: true },
  clientAddress: { type: 'text' },
  replayOf: { type: 'uuid', nullable: true },
  replayedBy: { type: 'text', nullable: true },
});

export interface UnacceptedRow extends Omit<Delivery, 'isReplayable' | 'replay'> {
  outcome: Exclude<Delivery['outcome'], 'accepted'>;
  reason: string;
  /** Whether the sender proved who it is. */
  isVerified: boolean;
  /** The run that a refused one would have started, with its input as JSON, if that is kept for a replay. */
  keptRunId: string | null;
  keptInput: string | null;
}

/** A log, not a read model: it has no stream behind it, and forgets its oldest rows. */
export const unacceptedDeliveries = defineTable<UnacceptedRow>('unaccepted_deliveries', {
  workflowId: { type: 'uuid', primary: true },
  receivedAt: { type: 'timestamptz', primary: true },
  id: { type: 'uuid', primary: true },
  outcome: { type: 'text' },
  isVerified: { type: 'boolean' },
  reason: { type: 'text' },
  runId: { type: 'uuid', nullable: true },
  eventType: { type: 'text', nullable: true },
  clientAddress: { type: 'text' },
  keptRunId: { type: 'uuid', nullable: true },
  keptInput: { type: 'text', nullable: true },
});

export const replaysMigration = sqlMigration(
  'Replays',
  '2026-12-19T23:45Z',
  `
  ALTER TABLE accepted_deliveries ADD replay_of uuid, ADD replayed_by text;
  ALTER TABLE unaccepted_deliveries ADD kept_run_id uuid, ADD kept_input text;
  `,
);

/** A sender's text as one short line, which PostgreSQL can store and a terminal can print. */
export const printable = (text: string, maxLength: number): string =>
  text
    .slice(0, maxLength)
    .toWellFormed()
    .replace(/\p{Cc}/gu, '\uFFFD');

export const printableEventType = (eventType: string | null) => eventType && printable(eventType, 200);
