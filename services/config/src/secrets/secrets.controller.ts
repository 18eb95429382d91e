import { randomBytes } from 'node:crypto';
import { Controller } from '@nestjs/common';
import { deleteSecret, generateSecret, listSecrets, putSecret, requireScope, rotateSecrets } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { INSTALLATION_ID, installationStream } from '../installation/installation.ts';
import { requireOperator } from '../organisations/operators.ts';
import { Changes } from '../storage/changes.ts';
import { byName, findPage } from '../storage/find-page.ts';
import { commandSecret, secrets } from './secret-stream.ts';
import { Vault } from './vault.ts';

@Controller()
export class SecretsController {
  constructor(
    private readonly store: EventStore,
    private readonly changes: Changes,
    private readonly vault: Vault,
  ) {}

  @Rpc(listSecrets)
  list({ actor, ...query }: RequestOf<typeof listSecrets>) {
    requireScope(actor, 'secrets:read');
    const where = { organisationId: actor.organisationId };
    return findPage(this.store.manager, secrets, { where, order: byName }, query);
  }

  @Rpc(putSecret)
  put(request: RequestOf<typeof putSecret>, context: MessageContext) {
    return this.write('SetSecret', request, context);
  }

  @Rpc(generateSecret)
  async generate(request: RequestOf<typeof generateSecret>, context: MessageContext) {
    const value = randomBytes(32).toString('hex');
    return { ...(await this.write('GenerateSecret', { ...request, value }, context)), value };
  }

  @Rpc(deleteSecret)
  delete({ actor, name }: RequestOf<typeof deleteSecret>, context: MessageContext) {
    requireScope(actor, 'secrets:write');
    const place = { organisationId: actor.organisationId, name };
    return this.changes.make(actor, context, async (work) => {
      await commandSecret(work, { type: 'DeleteSecret', ...place });
      await this.vault.erase(work.transaction, place);
      return {};
    });
  }

  @Rpc(rotateSecrets)
  async rotate({ actor }: RequestOf<typeof rotateSecrets>, context: MessageContext) {
    await requireOperator(this.store.manager, actor, 'organisations:write');
    return this.changes.make(actor, context, async (work) => {
      const progress = await this.vault.rotate(work.transaction);
      const event = { type: 'SecretsRewrapped', organisationId: actor.organisationId, ...progress } as const;
      await work.execute(installationStream, INSTALLATION_ID, (_, stamp) => [{ ...event, stamp }]);
      return progress;
    });
  }

  private write(
    type: 'SetSecret' | 'GenerateSecret',
    { actor, name, value }: RequestOf<typeof putSecret>,
    context: MessageContext,
  ) {
    requireScope(actor, 'secrets:write');
    const place = { organisationId: actor.organisationId, name };
    return this.changes.make(actor, context, async (work) => {
      await commandSecret(work, { type, ...place });
      await this.vault.write(work.transaction, place, value);
      return work.transaction.manager.findOneByOrFail(secrets, place);
    });
  }
}
