import { Controller } from '@nestjs/common';
import { type Actor, type ApiKey, createKey, listKeys, Refusal, requireScope, revokeKey } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { type EntityManager, In } from 'typeorm';
import { organisations, users } from '../organisations/organisation-stream.ts';
import { noSuchUser, requireAuthorityOver } from '../organisations/organisation.ts';
import { Changes } from '../storage/changes.ts';
import { findPage, oldestFirst } from '../storage/find-page.ts';
import { delegate, type Holder, powersOf, roleOf } from './grant.ts';
import { identify } from './identify.ts';
import { apiKeys, issueKey, type KeyRow, withdrawKey } from './key-stream.ts';
import { generateKey } from './key-text.ts';

@Controller()
export class KeysController {
  constructor(
    private readonly store: EventStore,
    private readonly changes: Changes,
  ) {}

  @Rpc(createKey)
  create({ actor, name, userId = actor.userId, ...wanted }: RequestOf<typeof createKey>, context: MessageContext) {
    requireScope(actor, 'keys:write');
    return this.changes.make(actor, context, async (work) => {
      const { manager } = work.transaction;
      // Read again under the lock, so that a key which is being revoked leaves no new one behind.
      const { key: makerKey, powers, organisation } = await identify(manager, { id: actor.keyId });
      const { role } = await userManagedBy(manager, actor, userId);
      const holder = { role, inFirstOrganisation: organisation.isFirst };
      const grant = delegate({ maker: { grant: makerKey, powers }, holder, wanted, now: new Date().toISOString() });
      const { key, ...stored } = generateKey();
      const row = await issueKey(work, { organisationId: actor.organisationId, userId, name, ...stored, ...grant });
      return { ...toApiKey(row, holder), key };
    });
  }

  @Rpc(listKeys)
  async list({ actor, ...query }: RequestOf<typeof listKeys>) {
    requireScope(actor, 'keys:read');
    const { manager } = this.store;
    const { items, next } = await findPage(manager, apiKeys, { where: visibleTo(actor), order: oldestFirst }, query);
    const { isFirst } = await manager.findOneByOrFail(organisations, { id: actor.organisationId });
    const holders = await manager.findBy(users, { id: In(items.map(({ userId }) => userId)) });
    const roles = new Map(holders.map(({ id, role }) => [id, role]));
    const described = items.flatMap((row) => {
      const role = roles.get(row.userId);
      return role ? [toApiKey(row, { role, inFirstOrganisation: isFirst })] : [];
    });
    return { items: described, next };
  }

  @Rpc(revokeKey)
  revoke({ actor, keyId }: RequestOf<typeof revokeKey>, context: MessageContext) {
    requireScope(actor, 'keys:write');
    return this.changes.make(actor, context, async (work) => {
      const { manager } = work.transaction;
      const key = await manager.findOneBy(apiKeys, { id: keyId, ...visibleTo(actor) });
      if (!key) throw new Refusal('NotFound', 'There is no such key.');
      const { role } = await userManagedBy(manager, actor, key.userId);
      // The actor's user may be an owner while the actor's key is not.
      requireAuthorityOver(roleOf(key, role), actor.role);
      await withdrawKey(work, keyId);
      return {};
    });
  }
}

function visibleTo({ organisationId, userId, scopes }: Actor) {
  const seesAll = scopes.includes('users:read') || scopes.includes('users:write');
  return seesAll ? { organisationId } : { organisationId, userId };
}

/** Refuses unless the actor may make and revoke this user's keys. */
async function userManagedBy(manager: EntityManager, actor: Actor, userId: string) {
  const isAnother = userId !== actor.userId;
  if (isAnother) requireScope(actor, 'users:write');
  const user = await manager.findOneBy(users, { id: userId, organisationId: actor.organisationId });
  if (!user) throw noSuchUser();
  if (isAnother) requireAuthorityOver(user.role, actor.role);
  return user;
}

function toApiKey(row: KeyRow, holder: Holder): ApiKey {
  const { id, name, userId, prefix, createdAt, expiresAt } = row;
  return { id, name, userId, prefix, scopes: powersOf(row, holder).scopes, createdAt, expiresAt };
}
