import { Injectable } from '@nestjs/common';
import { type Actor, type Fault, invalidInput, Refusal, requireScope } from '@warren/contracts';
import { EventStore, type Transaction } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { type EntryKind, type Listed, type Place, streamIdOf } from './entry-kind.ts';
import { decide } from './entry.ts';

/** A setting that names another entry, or nothing. */
export interface Reference {
  field: string;
  kind: { get(manager: EntityManager, place: Place): Promise<unknown>; noneNamed(name: string): string };
  name: string | null;
}

/** One actor's transaction on their organisation's catalogue. */
export class Work {
  readonly manager: EntityManager;

  constructor(
    private readonly transaction: Transaction,
    private readonly actor: Actor,
  ) {
    this.manager = transaction.manager;
  }

  async set<Settings extends object>(
    kind: EntryKind<Settings>,
    name: string,
    settings: Settings,
  ): Promise<Listed<Settings>> {
    await this.execute(kind, name, settings);
    return kind.require(this.manager, { organisationId: this.actor.organisationId, name });
  }

  async delete<Settings extends object>(kind: EntryKind<Settings>, name: string): Promise<void> {
    await kind.require(this.manager, { organisationId: this.actor.organisationId, name });
    await this.execute(kind, name, null);
  }

  /** Entries are set whole, so an editor who has not seen the latest version would undo it. */
  async requireVersion<Settings extends object>(kind: EntryKind<Settings>, name: string, expected?: number) {
    if (expected === undefined) return;
    const { version = 0 } = (await kind.get(this.manager, { organisationId: this.actor.organisationId, name })) ?? {};
    if (version === expected) return;
    if (expected === 0) throw new Refusal('Conflict', `The name ${name} is taken. Choose another.`);
    throw new Refusal('Conflict', `Someone else has ${version === 0 ? 'deleted' : 'changed'} ${name} meanwhile.`);
  }

  async requireKnown(references: Reference[]): Promise<void> {
    const { organisationId } = this.actor;
    const faults: Fault[] = [];
    for (const { field, kind, name } of references) {
      if (name === null || (await kind.get(this.manager, { organisationId, name }))) continue;
      faults.push({ field, message: kind.noneNamed(name) });
    }
    if (faults.length > 0) throw invalidInput(faults);
  }

  private async execute<Settings extends object>(kind: EntryKind<Settings>, name: string, settings: Settings | null) {
    const { organisationId, userId, keyId } = this.actor;
    const stamp = { organisationId, name, at: new Date().toISOString(), by: { userId, keyId } };
    await this.transaction.execute(kind.stream, streamIdOf(stamp), (entry) => decide(entry, settings, stamp));
  }
}

/** The ways in to the catalogue, for work that spans its entries. */
@Injectable()
export class Catalogue {
  constructor(private readonly store: EventStore) {}

  /** An organisation's changes take turns across replicas, so what one has checked still holds when it commits. */
  change<Result>(actor: Actor, change: (work: Work) => Promise<Result>): Promise<Result> {
    requireScope(actor, 'ai-gateway:write');
    return this.store.transaction(async (transaction) => {
      await transaction.lock(`catalogue.${actor.organisationId}`);
      return change(new Work(transaction, actor));
    });
  }

  /** Reads from one snapshot, in which every reference leads somewhere. */
  read<Result>(read: (manager: EntityManager) => Promise<Result>): Promise<Result> {
    return this.store.manager.transaction('REPEATABLE READ', read);
  }
}
