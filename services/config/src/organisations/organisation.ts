import { idSchema, Refusal, type Role, roles, type User } from '@warren/contracts';
import { z } from 'zod';
import { type Stamp, stampedEvent } from '../audit/stamp.ts';

const profile = { userId: idSchema, email: z.string(), name: z.string().nullable(), role: z.enum(roles) };

export const organisationEventSchema = z.discriminatedUnion('type', [
  stampedEvent('OrganisationCreated', { name: z.string(), isFirst: z.boolean() }),
  stampedEvent('UserAdded', profile),
  stampedEvent('UserChanged', profile),
  stampedEvent('UserRemoved', { userId: idSchema, email: z.string() }),
]);
export type OrganisationEvent = z.infer<typeof organisationEventSchema>;

/** The users share a stream, because the rules about owners and addresses span them all. */
export interface Organisation {
  founding?: { name: string; isFirst: boolean; createdAt: string };
  users: Map<string, User>;
}

export const initial = (): Organisation => ({ users: new Map() });

export function evolve(organisation: Organisation, event: OrganisationEvent): Organisation {
  const { users } = organisation;
  switch (event.type) {
    case 'OrganisationCreated':
      return { users, founding: { name: event.name, isFirst: event.isFirst, createdAt: event.stamp.at } };
    case 'UserAdded':
    case 'UserChanged': {
      const { userId: id, email, name, role, stamp } = event;
      users.set(id, { id, email, name, role, createdAt: users.get(id)?.createdAt ?? stamp.at });
      return organisation;
    }
    case 'UserRemoved':
      users.delete(event.userId);
      return organisation;
  }
}

type Profile = Pick<User, 'email' | 'name' | 'role'>;
type UserCommand = { userId: string; actingAs: Role } & (
  ({ type: 'AddUser' } & Profile) | ({ type: 'ChangeUser' } & Partial<Profile>) | { type: 'RemoveUser' }
);
export type OrganisationCommand = { type: 'CreateOrganisation'; name: string; isFirst: boolean } | UserCommand;

export function decide(state: Organisation, command: OrganisationCommand, stamp: Stamp): [] | [OrganisationEvent] {
  switch (command.type) {
    case 'CreateOrganisation':
      return state.founding
        ? []
        : [{ type: 'OrganisationCreated', stamp, name: command.name, isFirst: command.isFirst }];
    case 'AddUser': {
      const { userId, actingAs, email, name, role } = command;
      requireAuthorityOver(role, actingAs);
      requireFreeEmail(state, email);
      return [{ type: 'UserAdded', stamp, userId, email, name, role }];
    }
    case 'ChangeUser': {
      const user = userOf(state, command.userId);
      const { email = user.email, name = user.name, role = user.role } = command;
      requireAuthorityOver(user.role, command.actingAs);
      requireAuthorityOver(role, command.actingAs);
      if (email !== user.email) requireFreeEmail(state, email);
      if (role !== 'owner') requireAnotherOwner(state, user);
      const isSame = email === user.email && name === user.name && role === user.role;
      return isSame ? [] : [{ type: 'UserChanged', stamp, userId: user.id, email, name, role }];
    }
    case 'RemoveUser': {
      const user = userOf(state, command.userId);
      requireAuthorityOver(user.role, command.actingAs);
      requireAnotherOwner(state, user);
      return [{ type: 'UserRemoved', stamp, userId: user.id, email: user.email }];
    }
  }
}

export const noSuchUser = () => new Refusal('NotFound', 'There is no such user.');

export function userOf({ users }: Organisation, userId: string): User {
  const user = users.get(userId);
  if (!user) throw noSuchUser();
  return user;
}

export const userWithEmail = ({ users }: Organisation, email: string): User | undefined =>
  users.values().find((user) => user.email === email);

export function requireAuthorityOver(role: Role, actingAs: Role): void {
  if (role === 'owner' && actingAs !== 'owner') {
    throw new Refusal('Forbidden', "Only an owner may make, change or remove an owner, or an owner's key.");
  }
}

function requireFreeEmail(organisation: Organisation, email: string): void {
  if (userWithEmail(organisation, email)) {
    const message = `${email} is a user of this organisation already.`;
    throw new Refusal('Conflict', message, [{ field: 'email', message }]);
  }
}

function requireAnotherOwner({ users }: Organisation, leaving: User): void {
  if (!users.values().some(({ id, role }) => role === 'owner' && id !== leaving.id)) {
    throw new Refusal('Conflict', 'The last owner cannot be removed or demoted. Make another owner first.');
  }
}
