import { invalidInput, Refusal, type Role, roles, type Scope, scopesOfRole } from '@warren/contracts';

/** The most that a key may ever do. It is fixed when the key is made. */
export interface Grant {
  /** Keeps a promotion of the key's user from raising whoever made the key, and so has seen it. */
  highestRole: Role;
  /** `null` is every scope of the role, including those that a later release adds. */
  scopes: string[] | null;
  expiresAt: string | null;
}

export const unlimited: Grant = { highestRole: 'owner', scopes: null, expiresAt: null };

/** A key's user, as they are now. */
export interface Holder {
  role: Role;
  inFirstOrganisation: boolean;
}

export interface Powers {
  role: Role;
  scopes: Scope[];
}

/** The role in which a key acts: the lower of its own limit and its user's. */
export const roleOf = ({ highestRole }: Grant, usersRole: Role): Role =>
  roles.indexOf(highestRole) > roles.indexOf(usersRole) ? highestRole : usersRole;

/** What a key may do now. */
export function powersOf(grant: Grant, holder: Holder): Powers {
  const role = roleOf(grant, holder.role);
  const held = scopesOfRole[role].filter((scope) => holder.inFirstOrganisation || !scope.startsWith('organisations:'));
  return { role, scopes: held.filter((scope) => grant.scopes?.includes(scope) ?? true) };
}

const isAfter = (one: string, other: string) => Date.parse(one) > Date.parse(other);

export const hasExpired = ({ expiresAt }: Pick<Grant, 'expiresAt'>, now: string): boolean =>
  expiresAt !== null && !isAfter(expiresAt, now);

interface Delegation {
  maker: { grant: Grant; powers: Powers };
  holder: Holder;
  wanted: { scopes?: Scope[]; expiresAt?: string | null };
  now: string;
}

/** The grant of a key that another key makes. It is never wider, and never lasts longer. */
export function delegate({ maker, holder, wanted, now }: Delegation): Grant {
  const held = powersOf(unlimited, holder).scopes;
  for (const scope of wanted.scopes ?? []) {
    if (!maker.powers.scopes.includes(scope)) {
      throw new Refusal('Forbidden', `This key lacks the scope ${scope}, so it cannot give it to another.`);
    }
    if (!held.includes(scope)) {
      throw invalidInput([{ field: 'scopes', message: `The role ${holder.role} does not have the scope ${scope}.` }]);
    }
  }
  const latest = maker.grant.expiresAt;
  const expiresAt = wanted.expiresAt ?? latest;
  if (hasExpired({ expiresAt }, now)) throw invalidInput([{ field: 'expiresAt', message: 'Must be in the future.' }]);
  if (latest && expiresAt && isAfter(expiresAt, latest)) {
    throw new Refusal('Forbidden', `This key expires at ${latest}, so it cannot make one that lasts longer.`);
  }
  const scopes = wanted.scopes ? [...new Set(wanted.scopes)] : maker.grant.scopes;
  return { highestRole: maker.powers.role, scopes, expiresAt };
}
