import { Controller } from '@nestjs/common';
import { listAuditEntries, requireScope } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { findPage, newestFirst } from '../storage/find-page.ts';
import { auditLog, toAuditEntry } from './audit-log.ts';

@Controller()
export class AuditController {
  constructor(private readonly store: EventStore) {}

  @Rpc(listAuditEntries)
  async list({ actor, ...query }: RequestOf<typeof listAuditEntries>) {
    requireScope(actor, 'audit:read');
    const where = { organisationId: actor.organisationId };
    const { items, next } = await findPage(this.store.manager, auditLog, { where, order: newestFirst }, query);
    return { items: items.map(toAuditEntry), next };
  }
}
