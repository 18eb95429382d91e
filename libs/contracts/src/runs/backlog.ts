import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema } from '../basics/values.ts';

/** How far the executor is behind, so that ingress knows when to refuse. */
export const getBacklog = defineRpc({
  routingKey: 'executor.backlog.get.v1',
  request: z.object({ organisationIds: z.array(idSchema), runIds: z.array(idSchema) }),
  reply: z.object({
    arrived: z.array(idSchema).describe('Those of `runIds` that the executor has stored.'),
    queued: z.array(z.object({ organisationId: idSchema, workflowId: idSchema, runs: z.int() })),
  }),
});
