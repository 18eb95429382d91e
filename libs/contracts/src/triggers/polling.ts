import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, jsonSchema } from '../basics/values.ts';

/** For these, "run now" means "poll now". */
export const pollingTriggerTypes: readonly string[] = ['email', 'rss', 'file'];

export const POLL_TIMEOUT_MS = 55_000;

/** Polls once, on whichever replica has the listener. `runId` is that of the first run, or `null` if nothing was new. */
export const pollTrigger = defineRpc({
  routingKey: 'ingress.trigger.poll.v1',
  request: z.object({ organisationId: idSchema, workflowId: idSchema, input: jsonSchema }),
  reply: z.object({ runId: idSchema.nullable() }),
});
