import { Refusal, type User } from '@warren/contracts';
import { type EntityManager, In } from 'typeorm';
import { organisations, users } from '../organisations/organisation-stream.ts';
import { identities } from './identities.ts';
import type { Person } from './identity-provider.ts';
import type { OidcSettings } from './settings.ts';

/** How a person may enter one organisation. */
export type Entrance = { organisationId: string } & (
  { by: 'identity' | 'address'; user: User & { organisationId: string } } | { by: 'joining'; email: string }
);

const mayJoin = (email: string, { joinDomains }: OidcSettings) =>
  joinDomains.some((domain) => domain === '*' || email.endsWith(`@${domain}`));

/** One for each organisation that is open to the person. Refuses, with the reason, if there is none. */
export async function entrancesOf(manager: EntityManager, person: Person, settings: OidcSettings) {
  const { issuer, subject, email } = person;
  const found = new Map<string, Entrance>();
  const offer = (entrance: Entrance) => {
    if (!found.has(entrance.organisationId)) found.set(entrance.organisationId, entrance);
  };

  const bound = await manager.findBy(identities, { issuer, subject });
  for (const user of await manager.findBy(users, { id: In(bound.map(({ userId }) => userId)) })) {
    offer({ by: 'identity', organisationId: user.organisationId, user });
  }

  // An address may pass to another person, so it opens only an account that is not yet anybody's.
  const namesakes = email ? await manager.findBy(users, { email }) : [];
  for (const user of namesakes) {
    const isTaken = await manager.existsBy(identities, { userId: user.id, issuer });
    if (!isTaken) offer({ by: 'address', organisationId: user.organisationId, user });
  }

  if (email && mayJoin(email, settings)) {
    const { id: organisationId } = await manager.findOneByOrFail(organisations, { isFirst: true });
    const isFree = namesakes.every((user) => user.organisationId !== organisationId);
    if (isFree) offer({ by: 'joining', organisationId, email });
  }

  if (found.size === 0) throw new Refusal('Forbidden', whyNot(email, namesakes.length > 0));
  return [...found.values()];
}

function whyNot(email: string | undefined, isTaken: boolean): string {
  if (!email) return 'The provider gave no verified email address for you. Verify yours there, and try again.';
  return isTaken
    ? `${email} is linked to another account at the provider. An admin can undo that by removing the user's password.`
    : `${email} is not a user of Warren. Ask an admin to add you.`;
}
