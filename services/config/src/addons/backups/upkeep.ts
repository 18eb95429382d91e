import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { addonBackupsPlanned } from '@warren/contracts';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, LOGGER, type Logger } from '@warren/runtime';
import { Raw } from 'typeorm';
import { addonRows, notDeleted, planOf } from '../addon-stream.ts';
import type { AddonState } from '../addon.ts';
import { type Backup, backupRows } from './backup-stream.ts';
import { Backups } from './backups.ts';
import { keptSince } from './policy.ts';

const EVERY_MS = 5 * 60_000;
/** Far longer than an attempt can take, so one that is still `running` then belongs to a process that was killed. */
const RETRY_AFTER_MS = 4 * 60_000;
const MOST_ATTEMPTS = 3;

/** Retries backups, removes those that are past keeping, and repeats the plans in case the scheduler lost one. */
@Injectable()
export class Upkeep implements OnApplicationBootstrap, OnModuleDestroy {
  private passes?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly backups: Backups,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.passes = repeat(
      EVERY_MS,
      (stopped) => this.pass(stopped),
      (err) => this.logger.warn({ err }, "Could not look after add-ons' backups"),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.passes?.stop();
  }

  /** Never rejects, since the next pass tries again. */
  async prune(addon: AddonState): Promise<void> {
    try {
      const all = await this.backupsOf(addon);
      const newest = all.find(({ status }) => status === 'succeeded');
      const since = addon.backups ? keptSince(addon.backups, Date.now()) : '';
      const isKept = (backup: Backup) => addon.phase !== 'deleted' && (backup === newest || backup.startedAt >= since);
      for (const backup of all) if (backup.status !== 'running' && !isKept(backup)) await this.backups.remove(backup);
    } catch (err) {
      this.logger.warn({ err, addonId: addon.id }, 'Could not remove old backups');
    }
  }

  private async pass(stopped: AbortSignal): Promise<void> {
    const hasBackups = Raw((id) => `${id} IN (SELECT addon_id FROM config.addon_backups)`);
    for (const { addon, revision } of await this.store.manager.findBy(addonRows, [notDeleted, { id: hasBackups }])) {
      if (stopped.aborted) return;
      // Not awaited: while the scheduler is away, the rest must go on.
      if (addon.backups) this.bus.publish(addonBackupsPlanned, planOf(addon, revision)).catch(() => undefined);
      await this.retry(addon);
      await this.prune(addon);
    }
  }

  /** Only the latest is worth another attempt, and only a scheduled one: whoever asked for another has been told. */
  private async retry(addon: AddonState): Promise<void> {
    for (const [at, backup] of (await this.backupsOf(addon)).entries()) {
      const { status, startedAt, scheduledFor, attempts } = backup;
      if (status === 'succeeded' || Date.parse(startedAt) > Date.now() - RETRY_AFTER_MS) continue;
      const isOwed = at === 0 && scheduledFor !== null && attempts < MOST_ATTEMPTS && addon.phase === 'on';
      if (isOwed) await this.backups.retry(addon, backup);
      else if (status === 'running') await this.backups.giveUp(backup);
    }
  }

  private backupsOf({ id: addonId }: AddonState): Promise<Backup[]> {
    return this.store.manager.find(backupRows, { where: { addonId }, order: { name: 'DESC' } });
  }
}
