import { Refusal } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { powersOf, unlimited } from '../keys/grant.ts';
import { organisations, users } from '../organisations/organisation-stream.ts';
import { useSession } from './session-life.ts';

/** A session that works now, with its user as they are now. */
export async function identifySession(manager: EntityManager, where: { id: string } | { tokenHash: string }) {
  const session = await useSession(manager, where);
  const user = session && (await manager.findOneBy(users, { id: session.userId }));
  if (!session || !user) throw new Refusal('Unauthenticated', 'The session has ended. Sign in again.');
  const { id: userId, organisationId, email, name, role } = user;
  const organisation = await manager.findOneByOrFail(organisations, { id: organisationId });
  const powers = powersOf(unlimited, { role, inFirstOrganisation: organisation.isFirst });
  const actor = { organisationId, userId, keyId: session.id, email, ...powers };
  return { actor, name, organisationName: organisation.name, expiresAt: session.expiresAt };
}
