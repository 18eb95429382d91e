import { Injectable } from '@nestjs/common';
import { EventStore } from '@warren/event-store';
import { identities } from '../oidc/identities.ts';
import { IdentityProvider } from '../oidc/identity-provider.ts';
import { users } from '../organisations/organisation-stream.ts';
import { issuePasswordLink } from '../sessions/password-link.ts';
import { passwords } from '../sessions/tables.ts';
import { Work } from '../storage/changes.ts';
import { INSTALLATION_ID, installationStream } from './installation.ts';

/** For `warren start`, which runs this service in its own process. It takes no key, so it is not on the bus. */
@Injectable()
export class FirstOwner {
  constructor(
    private readonly store: EventStore,
    private readonly provider: IdentityProvider,
  ) {}

  /** A new password link, unless the first owner can sign in, or is an owner no more. */
  invite() {
    return this.store.transaction(async (transaction) => {
      const { manager } = transaction;
      const { adminKey } = (await transaction.load(installationStream, INSTALLATION_ID)).state;
      if (!adminKey) return undefined;
      const { organisationId, userId } = adminKey;
      const work = new Work(transaction, null);
      await work.lockOrganisation(organisationId);
      const owner = await manager.findOneBy(users, { id: userId, role: 'owner' });
      const issuer = this.provider.settings?.issuer.href;
      const canSignIn =
        (await manager.existsBy(passwords, { userId })) ||
        (issuer !== undefined && (await manager.existsBy(identities, { userId, issuer })));
      return owner && !canSignIn ? issuePasswordLink(work, owner) : undefined;
    });
  }
}
