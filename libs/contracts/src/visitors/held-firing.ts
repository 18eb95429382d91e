import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema } from '../basics/values.ts';
import { firingSchema } from '../triggers/ingress.ts';

/**
 * The firing of a chat message that waits for its turn, and else `null`. It is only to be shown, as a queued run:
 * its history is still empty, and ingress fires it when its turn comes.
 */
export const getHeldFiring = defineRpc({
  routingKey: 'ingress.firing.held.v1',
  request: z.object({ organisationId: idSchema, runId: idSchema }),
  reply: z.object({ firing: firingSchema.nullable() }),
});
