import { findMissingRuns, firingSchema, triggerFired } from '@warren/contracts';
import type { ReceiptSource } from '@warren/event-store';
import type { Bus } from '@warren/messaging';

/** Firings are written with this first, which spares parsing their input. */
const LEADING_RUN_ID = /^\{"runId":"([\da-f-]{36})"/;
const runIdSchema = firingSchema.pick({ runId: true });

/** A firing has been received once its run is stored. */
export const firingReceipts = (bus: Bus): ReceiptSource => ({
  routingKey: triggerFired.routingKey,
  subjectOf: (body) => LEADING_RUN_ID.exec(body)?.[1] ?? runIdSchema.parse(JSON.parse(body)).runId,
  missing: async (runIds) => (await bus.call(findMissingRuns, { runIds }, { timeoutMs: 1500 })).runIds,
  patienceMs: 5000,
});
