import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, jsonObjectSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from './actor.ts';

export const auditEntrySchema = z.object({
  id: idSchema,
  at: instantSchema,
  actor: actorSchema
    .pick({ userId: true, keyId: true, email: true })
    .nullable()
    .describe('`null` for what Warren did as it started.'),
  action: z.string().describe('Such as `secret.set` or `key.revoked`.'),
  subject: z.string().describe("The name of what was changed, or a user's email address."),
  details: jsonObjectSchema.describe('Ids, roles and scopes. Never the value of a secret, variable or key.'),
  requestId: z.string().nullable(),
});
export type AuditEntry = z.infer<typeof auditEntrySchema>;

/** Newest first. */
export const listAuditEntries = defineRpc({
  routingKey: 'config.audit.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(auditEntrySchema),
});
