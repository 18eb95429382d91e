import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, nothingSchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { appReferenceSchema, appSummarySchema } from './app.ts';
import { appSourceSchema } from './management.ts';

const targetSchema = z
  .url({ protocol: /^http$/, error: 'Must be a URL like http://127.0.0.1:8080', abort: true })
  .refine((url) => new URL(url).href === `${new URL(url).origin}/`, 'Must have only a host and a port.')
  .transform((url) => new URL(url).origin);

/**
 * Puts a process outside the cluster behind the proxy, in place of any earlier local run. An app that is deployed is
 * refused. The runner's own values are never sent here, and stored secrets are never sent back.
 */
export const startLocalRun = defineRpc({
  routingKey: 'config.app.local-run.start.v1',
  confidential: true,
  request: appSourceSchema
    .omit({ variables: true, secrets: true })
    .extend({ target: targetSchema.describe('Where the api reaches the process. The egress guard must allow it.') }),
  reply: z.object({
    app: appSummarySchema,
    runId: idSchema,
    leaseSeconds: z.int().describe('Renew the lease well within this time.'),
    platform: z
      .record(z.string(), z.string())
      .describe('The platform layer but for `POD_*`, with `STRONGLY_SERVICES` unmasked. The audit log records this.'),
    variables: z.record(z.string(), z.string()).describe("The user's stored values that are not secret."),
    withheld: z.array(z.string()).describe("The names of the user's stored secrets, which the runner must supply."),
  }),
});

const ofRun = z.object({ actor: actorSchema, app: appReferenceSchema, runId: idSchema });

/** Also revives a lease that ran out. `NotFound` means that the run was replaced, or its app deleted. */
export const renewLocalRun = defineRpc({
  routingKey: 'config.app.local-run.renew.v1',
  request: ofRun,
  reply: z.object({ leaseSeconds: z.int() }),
});

export const endLocalRun = defineRpc({
  routingKey: 'config.app.local-run.end.v1',
  request: ofRun,
  reply: nothingSchema,
});
