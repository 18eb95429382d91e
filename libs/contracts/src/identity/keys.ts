import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, labelSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema, scopes } from './actor.ts';

export const apiKeySchema = z.object({
  id: idSchema,
  name: z.string(),
  userId: idSchema,
  prefix: z.string().nullable().describe('How the key begins. `null` for the one that `WARREN_ADMIN_KEY` sets.'),
  scopes: z.array(z.string()).describe("What the key may do now, given its user's role."),
  createdAt: instantSchema,
  expiresAt: instantSchema.nullable(),
});
export type ApiKey = z.infer<typeof apiKeySchema>;

export const keyTextSchema = z.string().describe('The API key. Shown this once.');

const expirySchema = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], 'Must be like `2030-01-31T12:00:00Z` or `2030-01-31`.')
  .transform((text) => new Date(text).toISOString())
  .pipe(instantSchema);

export const createKey = defineRpc({
  routingKey: 'config.key.create.v1',
  confidential: true,
  request: z.object({
    actor: actorSchema,
    name: labelSchema(200),
    scopes: z.array(z.enum(scopes)).min(1).optional().describe('The default is those of the calling key.'),
    expiresAt: expirySchema.nullish().describe('The default is that of the calling key.'),
    userId: idSchema.optional().describe('Whose key it is. The default is the caller.'),
  }),
  reply: apiKeySchema.extend({ key: keyTextSchema }),
});

/** Oldest first: the caller's own keys, or with `users:read` the whole organisation's. */
export const listKeys = defineRpc({
  routingKey: 'config.key.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(apiKeySchema),
});

export const revokeKey = defineRpc({
  routingKey: 'config.key.revoke.v1',
  request: z.object({ actor: actorSchema, keyId: idSchema }),
  reply: nothingSchema,
});

/** Needs no scope. */
export const describeActor = defineRpc({
  routingKey: 'config.actor.describe.v1',
  request: z.object({ actor: actorSchema }),
  reply: actorSchema.extend({ organisationName: z.string(), keyName: z.string(), expiresAt: instantSchema.nullable() }),
});
