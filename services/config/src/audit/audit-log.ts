import type { AuditEntry, JsonObject } from '@warren/contracts';
import { defineTable, putRow, type RowChange } from '@warren/event-store';
import { instantColumn } from '../storage/columns.ts';
import type { Stamp } from './stamp.ts';

// Its own type, because TypeORM's find options cannot follow the recursion in `Json`.
type AuditRow = Omit<AuditEntry, 'details'> & { organisationId: string; details: object };

export const auditLog = defineTable<AuditRow>('audit_log', {
  organisationId: { type: 'uuid', primary: true },
  id: { type: 'uuid', primary: true },
  at: instantColumn,
  actor: { type: 'json', nullable: true },
  action: { type: 'text' },
  subject: { type: 'text' },
  details: { type: 'json' },
  requestId: { type: 'text', nullable: true },
});

export interface Deed {
  action: string;
  subject: string;
  details?: JsonObject;
}

export function auditRow(organisationId: string, { id, at, by, requestId }: Stamp, deed: Deed): RowChange {
  const actor = by && { userId: by.userId, keyId: by.keyId, email: by.email };
  return putRow(auditLog, { organisationId, id, at, actor, requestId, details: {}, ...deed });
}

export const toAuditEntry = ({ organisationId, details, ...entry }: AuditRow): AuditEntry => ({
  ...entry,
  details: details as JsonObject,
});
