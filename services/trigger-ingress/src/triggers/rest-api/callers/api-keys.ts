import { Injectable } from '@nestjs/common';
import { KeyCache, presentedKey } from '@warren/runtime';
import { rejectForNow } from '../../../deliveries/rejection.ts';
import type { Call } from '../../../http/call.ts';
import { type Authenticator, type Caller, unauthenticated } from './caller.ts';

/** Warren's own keys. */
@Injectable()
export class ApiKeys implements Authenticator {
  readonly requiredScopes = ['triggers:call'];

  constructor(private readonly keys: KeyCache) {}

  async identify(call: Call): Promise<Caller> {
    const given = presentedKey(call.request.headers);
    if (given === undefined) throw unauthenticated('The call has no API key.');
    const actor = await this.keys.actorOf(given).catch((error: unknown) => {
      throw rejectForNow(`The API key cannot be checked: ${(error as Error).message}`);
    });
    // The owner reads this, so it does not say whether the key is another organisation's.
    if (actor?.organisationId !== call.deployment.organisationId) {
      throw unauthenticated('The API key is unknown, revoked or expired.');
    }
    const { keyId, userId, email, role, scopes } = actor;
    return { id: `key:${keyId}`, user: { userId, email, roles: [role] }, scopes };
  }
}
