import { Inject, Injectable } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { type Actor, Refusal } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext } from '@warren/messaging';
import { LOGGER, type Logger } from '@warren/runtime';
import { Counter, Registry } from 'prom-client';
import type { Stamp } from '../../audit/stamp.ts';
import { Work } from '../../storage/changes.ts';
import type { AddonState } from '../addon.ts';
import { Brokers, requireReachable } from '../broker/brokers.ts';
import {
  contentsOf,
  type Definitions,
  definitionsSchema,
  exportDefinitions,
  importDefinitions,
} from '../broker/definitions.ts';
import { type Backup, type BackupEvent, backupRows, type BackupState, backupStream, pathOf } from './backup-stream.ts';
import { nextBackupName } from './policy.ts';

/** Who asks. Without one, it is Warren itself. */
export interface Asker {
  actor: Actor;
  context: MessageContext;
}

type Decide = (state: BackupState, stamp: Stamp) => BackupEvent | undefined | false;

/** Makes, restores and removes backups. No transaction is open while it waits for a broker or the blob store. */
@Injectable()
export class Backups {
  private readonly counter: Counter<'outcome'>;

  constructor(
    private readonly store: EventStore,
    private readonly brokers: Brokers,
    private readonly blobs: Blobs,
    registry: Registry,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.counter = new Counter({
      name: 'warren_addon_backups_total',
      help: "Attempts to back up an add-on's definitions, by outcome.",
      labelNames: ['outcome'],
      registers: [registry],
    });
  }

  /** Resolves to the backup as it ended, or to nothing if there has been one with this `id`. */
  async take(
    addon: AddonState,
    order: Pick<Backup, 'id' | 'scheduledFor'>,
    asker?: Asker,
  ): Promise<Backup | undefined> {
    requireReachable(addon);
    const { organisationId, id: addonId } = addon;
    const started = await this.inTurn(addonId, asker, async (work) => {
      const latest = await work.transaction.manager.findOne(backupRows, {
        where: { addonId },
        order: { name: 'DESC' },
      });
      const name = nextBackupName(Date.now(), latest?.name);
      return record(
        work,
        order.id,
        (state, stamp) => !state && { type: 'BackupStarted', stamp, ...order, organisationId, addonId, name },
      );
    });
    return started && this.perform(addon, started);
  }

  /** Tries again, unless another replica has since `backup` was read. */
  async retry(addon: AddonState, backup: Backup): Promise<void> {
    const resumed = await this.advance(backup, (stamp) => ({ type: 'BackupRetried', stamp }));
    if (resumed) await this.perform(addon, resumed);
  }

  async giveUp(backup: Backup): Promise<void> {
    await this.advance(backup, (stamp) => ({ type: 'BackupFailed', stamp, error: 'It was interrupted.' }));
  }

  async restore(addon: AddonState, backup: Backup, asker: Asker): Promise<Backup> {
    const definitions = await this.read(backup);
    await this.brokers.use(addon, (broker) => importDefinitions(broker, definitions));
    const restored = await this.inTurn(addon.id, asker, (work) =>
      record(work, backup.id, (_, stamp) => ({ type: 'BackupRestored', stamp })),
    );
    return restored ?? backup;
  }

  /** The file goes first, so that none is ever left without a record. */
  async remove(backup: Backup, asker?: Asker): Promise<void> {
    await this.blobs.own.remove(pathOf(backup), backup.place ?? undefined);
    await this.inTurn(backup.addonId, asker, (work) =>
      record(work, backup.id, (state, stamp) => !state?.isRemoved && { type: 'BackupRemoved', stamp }),
    );
  }

  private async perform(addon: AddonState, backup: Backup): Promise<Backup | undefined> {
    const outcome = await this.save(addon, backup).catch((err: unknown) => {
      this.logger.warn({ err, addonId: addon.id, backup: backup.name }, 'A backup failed');
      return { type: 'BackupFailed', error: err instanceof Refusal ? err.message : "See Warren's log." } as const;
    });
    this.counter.inc({ outcome: outcome.type === 'BackupFailed' ? 'failed' : 'succeeded' });
    return this.advance(backup, (stamp) => ({ ...outcome, stamp }));
  }

  private async save(addon: AddonState, backup: Backup) {
    const definitions = await this.brokers.use(addon, exportDefinitions);
    const bytes = Buffer.from(JSON.stringify(definitions));
    const place = await this.blobs.own.put(pathOf(backup), bytes, 'application/json');
    return { type: 'BackupSucceeded', place, size: bytes.length, contents: contentsOf(definitions) } as const;
  }

  private async read(backup: Backup): Promise<Definitions> {
    const { name, place } = backup;
    if (!place) throw new Refusal('Conflict', `${name} has not succeeded, so it holds nothing.`);
    const bytes = await this.blobs.own.read(pathOf(backup), place);
    if (!bytes) throw new Refusal('Conflict', `The file ${pathOf(backup)} is no longer in the blob store.`);
    try {
      return definitionsSchema.parse(JSON.parse(bytes.toString()));
    } catch {
      throw new Refusal('Conflict', `The file ${pathOf(backup)} is damaged.`);
    }
  }

  /** Records an event, unless the backup has moved on since `known` was read. */
  private advance(known: Backup, eventWith: (stamp: Stamp) => BackupEvent): Promise<Backup | undefined> {
    const isAsKnown = (state: BackupState) =>
      state?.isRemoved === false && state.backup.attempts === known.attempts && state.backup.status === known.status;
    return this.inTurn(known.addonId, undefined, (work) =>
      record(work, known.id, (state, stamp) => isAsKnown(state) && eventWith(stamp)),
    );
  }

  private inTurn<Result>(addonId: string, asker: Asker | undefined, change: (work: Work) => Promise<Result>) {
    return this.store.transaction(async (transaction) => {
      await transaction.lock(`backups.${addonId}`);
      return change(new Work(transaction, asker?.actor ?? null, asker?.context));
    });
  }
}

/** Resolves to the backup after the event, or to nothing if `decide` gave none. */
async function record(work: Work, id: string, decide: Decide): Promise<Backup | undefined> {
  let event: ReturnType<Decide>;
  const state = await work.execute(backupStream, id, (before, stamp) => {
    event = decide(before, stamp);
    return event ? [event] : [];
  });
  return event ? state?.backup : undefined;
}
