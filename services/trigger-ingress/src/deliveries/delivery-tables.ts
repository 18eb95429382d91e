import type { Delivery } from '@warren/contracts';
import { defineTable } from '@warren/event-store';

export interface AcceptedRow {
  workflowId: string;
  receivedAt: string;
  runId: string;
  eventType: string | null;
  clientAddress: string;
}

// One index, which is the order of the log, because every run pays for each.
export const acceptedDeliveries = defineTable<AcceptedRow>('accepted_deliveries', {
  workflowId: { type: 'uuid', primary: true },
  receivedAt: { type: 'timestamptz', primary: true },
  runId: { type: 'uuid', primary: true },
  eventType: { type: 'text', nullable: true },
  clientAddress: { type: 'text' },
});

export interface UnacceptedRow extends Delivery {
  outcome: Exclude<Delivery['outcome'], 'accepted'>;
  reason: string;
  /** Whether the sender proved who it is. */
  isVerified: boolean;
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
});

/** A sender's text as one short line, which PostgreSQL can store and a terminal can print. */
export const printable = (text: string, maxLength: number): string =>
  text
    .slice(0, maxLength)
    .toWellFormed()
    .replace(/\p{Cc}/gu, '\uFFFD');

export const printableEventType = (eventType: string | null) => eventType && printable(eventType, 200);
