import { Injectable } from '@nestjs/common';
import { calendarOf } from '@warren/calendar';
import { type Addon, addonTiers } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { Not } from 'typeorm';
import { AddonConnections } from './addon-connections.ts';
import { type AddonState, isProvisioned } from './addon.ts';
import { type Backup, backupRows } from './backups/backup-stream.ts';
import { type Condition, Provisioner } from './provisioned/provisioner.ts';

function sizeOf(addon: AddonState): Pick<Addon, 'version' | 'tier' | 'resources'> {
  if (!isProvisioned(addon)) return { version: null, tier: null, resources: null };
  const { version, tier, diskGb } = addon.server;
  return { version, tier, resources: { ...addonTiers[tier], diskGb } };
}

/** Add-ons as the API shows them. */
@Injectable()
export class AddonViews {
  constructor(
    private readonly store: EventStore,
    private readonly provisioner: Provisioner,
    private readonly connections: AddonConnections,
  ) {}

  async of(addon: AddonState): Promise<Addon> {
    return this.view(addon, await this.provisioner.watch()(addon));
  }

  async ofAll(addons: AddonState[]): Promise<Addon[]> {
    const conditionOf = this.provisioner.watch();
    const views = [];
    for (const addon of addons) views.push(await this.view(addon, await conditionOf(addon)));
    return views;
  }

  private async view(addon: AddonState, condition: Condition): Promise<Addon> {
    const { id, type, label, description, environment, server, createdAt, updatedAt } = addon;
    const { origin, host, port, managementUrl } = server;
    return {
      ...{ id, type, origin, label, description, environment, ...sizeOf(addon), ...condition },
      ...{ host, port, managementUrl, createdAt, updatedAt },
      backups: await this.backupsOf(addon),
      usedBy: await this.connections.usersOf(this.store.manager, addon),
    };
  }

  private async backupsOf({ id: addonId, backups, plannedAt, phase }: AddonState): Promise<Addon['backups']> {
    if (!backups) return null;
    const { schedule, timing, retentionDays } = backups;
    const calendar = calendarOf({ timing, anchor: plannedAt });
    const next = phase === 'on' ? calendar.next(Date.now()) : undefined;
    const order = { name: 'DESC' } as const;
    const { manager } = this.store;
    const ended = await manager.findOne(backupRows, {
      where: { addonId, status: Not<Backup['status']>('running') },
      order,
    });
    const succeeded = await manager.findOne(backupRows, { where: { addonId, status: 'succeeded' }, order });
    return {
      ...{ schedule, retentionDays, timezone: timing.timezone, display: calendar.display },
      nextAt: next === undefined ? null : new Date(next).toISOString(),
      lastSucceededAt: succeeded?.startedAt ?? null,
      lastError: ended?.error ?? null,
    };
  }
}
