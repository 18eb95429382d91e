import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema } from '../basics/values.ts';

export const PRUNING_BATCH = 500;

/** `firedAt` tells the run from a later one with its id, which a key that comes again after pruning starts. */
const prunedRunSchema = z.object({ runId: idSchema, workflowId: idSchema, firedAt: instantSchema });
export type PrunedRun = z.infer<typeof prunedRunSchema>;

const forgetting = {
  request: z.object({ runs: z.array(prunedRunSchema).max(PRUNING_BATCH) }),
  reply: z.object({ kept: z.array(idSchema).describe('The runs to ask about again later.') }),
};

/** These two delete what started runs that the executor has pruned. They are safe to repeat. */
export const forgetDeliveries = defineRpc({ routingKey: 'ingress.deliveries.forget.v1', ...forgetting });
export const forgetFirings = defineRpc({ routingKey: 'scheduler.firings.forget.v1', ...forgetting });

const releasedBlobSchema = z.object({ organisationId: idSchema, path: z.string() });
export type ReleasedBlob = z.infer<typeof releasedBlobSchema>;

/** Removes blobs that no run names any more, except those that a delivery still does. */
export const forgetBlobs = defineRpc({
  routingKey: 'ingress.blobs.forget.v1',
  request: z.object({ blobs: z.array(releasedBlobSchema).max(PRUNING_BATCH) }),
  reply: z.object({ removed: z.array(releasedBlobSchema) }),
});
