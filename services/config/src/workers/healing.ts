import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { EventStore, repeat, type Repeating, type Transaction } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, type Logger, LOGGER } from '@warren/runtime';
import { organisations } from '../organisations/organisation-stream.ts';
import { type CredentialRow, credentialRows } from './credential-stream.ts';
import { type Admitted, WorkerBroker } from './worker-broker.ts';

const EVERY_MS = 30_000;

/** Changes to an organisation's users on the broker take turns, so that no pass brings back one that is revoked. */
export const lockWorkers = (transaction: Transaction, organisationId: string): Promise<void> =>
  transaction.lock(`workers.${organisationId}`);

function driftOf(credentials: CredentialRow[], admitted: Admitted = new Map()) {
  const missing = credentials.filter(({ id, passwordHash }) => admitted.get(id) !== passwordHash);
  const strangers = [...admitted.keys()].filter((id) => !credentials.some((credential) => credential.id === id));
  return { missing, strangers, isNone: missing.length + strangers.length === 0 };
}

/** Gives the broker back the users that it has lost, and takes away those that it should no longer have. */
@Injectable()
export class Healing implements OnModuleInit, OnApplicationShutdown {
  private passes?: Repeating;
  private afterOutage: Promise<void> = Promise.resolve();

  constructor(
    private readonly store: EventStore,
    private readonly broker: WorkerBroker,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    if (!this.broker.exists) return;
    this.passes = repeat(EVERY_MS, () => this.pass(), this.report);
    // A broker that has been away may have come back empty.
    this.bus.onReconnect(() => {
      this.afterOutage = this.afterOutage.then(() => this.pass()).catch(this.report);
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.passes?.stop(), this.afterOutage]);
  }

  private readonly report = (err: unknown) => this.logger.warn({ err }, "Could not check the workers' logins");

  private async pass(): Promise<void> {
    const { manager } = this.store;
    const found = await this.broker.survey();
    const wanted = Map.groupBy(await manager.find(credentialRows), ({ organisationId }) => organisationId);
    // Only this installation's organisations, since another may share the broker.
    for (const { id } of await manager.find(organisations, { select: { id: true } })) {
      if (!driftOf(wanted.get(id) ?? [], found.get(id)).isNone) await this.heal(id, found.get(id)).catch(this.report);
    }
  }

  private heal(organisationId: string, admitted: Admitted | undefined): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await lockWorkers(transaction, organisationId);
      const credentials = await transaction.manager.findBy(credentialRows, { organisationId });
      const { missing, strangers } = driftOf(credentials, admitted);
      for (const id of strangers) await this.broker.expel({ id, organisationId });
      if (missing.length > 0) await this.broker.openHost(organisationId);
      for (const credential of missing) await this.broker.admit(credential);
      const counts = { restored: missing.length, removed: strangers.length };
      this.logger.info({ organisationId, ...counts }, "Brought the workers' logins up to date");
    });
  }
}
