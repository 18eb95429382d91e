import { idSchema } from '@warren/contracts';
import { defineStream } from '@warren/event-store';
import { NIL } from 'uuid';
import { z } from 'zod';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import { stampedEvent } from '../audit/stamp.ts';

/** There is one stream of this type. */
export const INSTALLATION_ID = NIL;

const adminKeySchema = z.object({ organisationId: idSchema, userId: idSchema, keyId: idSchema, hash: z.string() });
export type AdminKey = z.infer<typeof adminKeySchema>;

/** What concerns all organisations. */
export const installationStream = defineStream({
  name: 'installation',
  event: z.discriminatedUnion('type', [
    stampedEvent('AdminKeySet', { adminKey: adminKeySchema }),
    stampedEvent('SecretsRewrapped', { organisationId: idSchema, rewrapped: z.int(), remaining: z.int() }),
  ]),
  initial: (): { adminKey?: AdminKey } => ({}),
  evolve: (state, event) => (event.type === 'AdminKeySet' ? { adminKey: event.adminKey } : state),
  readModels: [auditLog],
  project: ({ events }) =>
    events
      .filter((event) => event.type === 'SecretsRewrapped')
      .map(({ organisationId, stamp, rewrapped, remaining }) =>
        auditRow(organisationId, stamp, {
          action: 'master-key.rotated',
          subject: 'WARREN_ENCRYPTION_KEY',
          details: { rewrapped, remaining },
        }),
      ),
});
