import { type Actor, Refusal, requireScope } from '@warren/contracts';
import { type EntityManager, In } from 'typeorm';
import { powersOf, unlimited } from '../keys/grant.ts';
import { identify } from '../keys/identify.ts';
import { users } from '../organisations/organisation-stream.ts';
import { noSuchUser, requireAuthorityOver } from '../organisations/organisation.ts';
import { passwords } from './tables.ts';

/** The passwords of an address, in every organisation, each with its user. */
export async function passwordsOf(manager: EntityManager, email: string) {
  const accounts = await manager.findBy(users, { email });
  const rows = await manager.findBy(passwords, { userId: In(accounts.map(({ id }) => id)) });
  return accounts.flatMap((user) => rows.filter(({ userId }) => userId === user.id).map((row) => ({ ...row, user })));
}

/** Refuses unless the actor may manage this user. */
export async function managedUser(manager: EntityManager, actor: Actor, userId: string) {
  requireScope(actor, 'users:write');
  const user = await manager.findOneBy(users, { id: userId, organisationId: actor.organisationId });
  if (!user) throw noSuchUser();
  requireAuthorityOver(user.role, actor.role);
  return user;
}

/** A password gives all of a role for good, so a key that has less must not be able to choose one. */
export async function requireWholeRole(manager: EntityManager, actor: Actor, role: Actor['role']): Promise<void> {
  const { key, powers, organisation } = await identify(manager, { id: actor.keyId });
  const { scopes } = powersOf(unlimited, { role, inFirstOrganisation: organisation.isFirst });
  const isBelow = role === 'owner' && powers.role !== 'owner';
  if (isBelow || key.expiresAt !== null || scopes.some((scope) => !powers.scopes.includes(scope))) {
    throw new Refusal('Forbidden', `This takes a key that has every scope of the role ${role}, and does not expire.`);
  }
}
