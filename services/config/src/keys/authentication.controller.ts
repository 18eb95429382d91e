import { Controller } from '@nestjs/common';
import { authenticateKey, describeActor } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { identify } from './identify.ts';

@Controller()
export class AuthenticationController {
  constructor(private readonly store: EventStore) {}

  @Rpc(authenticateKey)
  async authenticate({ keyHash }: RequestOf<typeof authenticateKey>) {
    const { key, user, powers } = await identify(this.store.manager, { hash: keyHash });
    const actor = { organisationId: key.organisationId, userId: user.id, keyId: key.id, email: user.email, ...powers };
    return { actor, expiresAt: key.expiresAt };
  }

  @Rpc(describeActor)
  async describe({ actor }: RequestOf<typeof describeActor>) {
    const { key, organisation } = await identify(this.store.manager, { id: actor.keyId });
    return { ...actor, organisationName: organisation.name, keyName: key.name, expiresAt: key.expiresAt };
  }
}
