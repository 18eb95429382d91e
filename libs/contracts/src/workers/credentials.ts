import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, labelSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';

export const workerCredentialSchema = z.object({
  id: idSchema,
  name: z.string(),
  username: z.string().describe('Its user on the broker.'),
  vhost: z.string().describe("The organisation's virtual host, which is all that it opens."),
  createdAt: instantSchema,
});
export type WorkerCredential = z.infer<typeof workerCredentialSchema>;

export const createWorkerCredential = defineRpc({
  routingKey: 'config.worker-credential.create.v1',
  confidential: true,
  request: z.object({ actor: actorSchema, name: labelSchema(200).describe('What it is for.') }),
  reply: workerCredentialSchema.extend({ url: z.string().describe('With the password. Shown this once.') }),
});

/** Oldest first. */
export const listWorkerCredentials = defineRpc({
  routingKey: 'config.worker-credential.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(workerCredentialSchema),
});

/** Also closes the connections that use it. */
export const revokeWorkerCredential = defineRpc({
  routingKey: 'config.worker-credential.revoke.v1',
  request: z.object({ actor: actorSchema, credentialId: idSchema }),
  reply: nothingSchema,
});
