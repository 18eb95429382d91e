import { Refusal } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { organisations, users } from '../organisations/organisation-stream.ts';
import { sessionAsKey } from '../sessions/session-life.ts';
import { hasExpired, powersOf } from './grant.ts';
import { apiKeys } from './key-stream.ts';

const unknownKey = () => new Refusal('Unauthenticated', 'The API key is not valid. It may have been revoked.');

/** A key that works now, with its user, its organisation and what it may do. An id may be a session's. */
export async function identify(manager: EntityManager, where: { hash: string } | { id: string }) {
  const key = (await manager.findOneBy(apiKeys, where)) ?? ('id' in where && (await sessionAsKey(manager, where.id)));
  if (!key) throw unknownKey();
  if (hasExpired(key, new Date().toISOString())) throw new Refusal('Unauthenticated', 'The API key has expired.');
  const user = await manager.findOneBy(users, { id: key.userId });
  if (!user) throw unknownKey();
  const organisation = await manager.findOneByOrFail(organisations, { id: key.organisationId });
  const powers = powersOf(key, { role: user.role, inFirstOrganisation: organisation.isFirst });
  return { key, user, organisation, powers };
}
