import { blobUses, projectBlobUses } from '@warren/blobs';
import { type Firing, firingSchema, idSchema, triggerFired } from '@warren/contracts';
import { defineStream, outgoing, type Outgoing, putRow } from '@warren/event-store';
import { z } from 'zod';
import { acceptedDeliveries } from './delivery-tables.ts';

const INLINE_BYTES = 256 * 1024;

const acceptedSchema = firingSchema.omit({ runId: true }).extend({
  type: z.literal('DeliveryAccepted'),
  eventType: z.string().nullable(),
  clientAddress: z.string(),
  replay: z.object({ of: idSchema, by: z.object({ userId: idSchema, email: z.string() }) }).optional(),
});
export type DeliveryAccepted = z.infer<typeof acceptedSchema>;

export function firingOf(runId: string, event: DeliveryAccepted): Firing {
  const { organisationId, workflowId, workflowVersion, firedAt, requestId, traceparent, replyTo, input } = event;
  return { runId, organisationId, workflowId, workflowVersion, firedAt, requestId, traceparent, replyTo, input };
}

function announcementOf(firing: Firing): Outgoing {
  const whole = outgoing(triggerFired, firing);
  return Buffer.byteLength(whole.body) <= INLINE_BYTES
    ? whole
    : outgoing(triggerFired, { ...firing, input: undefined });
}

/** A stream of one event, whose id is the run's. A duplicate has the same id, and so finds version 0 taken. */
export const deliveryStream = defineStream<DeliveryAccepted | undefined, DeliveryAccepted>({
  name: 'delivery',
  event: acceptedSchema,
  initial: () => undefined,
  evolve: (_, event) => event,
  readModels: [acceptedDeliveries, blobUses],
  project: ({ id, events }) =>
    events.flatMap(({ organisationId, workflowId, firedAt, eventType, clientAddress, replay }) => [
      putRow(acceptedDeliveries, {
        workflowId,
        receivedAt: firedAt,
        runId: id,
        eventType,
        clientAddress,
        replayOf: replay?.of ?? null,
        replayedBy: replay?.by.email ?? null,
      }),
      ...projectBlobUses(id, organisationId, events),
    ]),
  publishes: [triggerFired],
  announce: ({ id, events }) => events.map((event) => announcementOf(firingOf(id, event))),
});
