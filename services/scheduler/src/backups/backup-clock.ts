import { Controller, Inject, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { calendarOf } from '@warren/calendar';
import { addonBackupsPlanned, backupIdOf, type BackupPlan } from '@warren/contracts';
import { EventStore, repeat, type Repeating, type Transaction } from '@warren/event-store';
import { OnEvent } from '@warren/messaging/nest';
import { LOGGER, type Logger } from '@warren/runtime';
import { LessThanOrEqual } from 'typeorm';
import { decideSlots } from '../firings/catch-up.ts';
import { backupPlans, backupSlotStream, type PlanRow } from './backup-slots.ts';

const EVERY_MS = 1000;

const calendarIn = ({ timing, since }: BackupPlan) => timing && calendarOf({ timing, anchor: since });
const dateOf = (slot: number | undefined) => (slot === undefined ? null : new Date(slot));

/** Tells config when an add-on's backup is due. After an outage, only the latest slot is. */
@Controller()
export class BackupClock implements OnApplicationBootstrap, OnModuleDestroy {
  private passes?: Repeating;

  constructor(
    private readonly store: EventStore,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.passes = repeat(
      EVERY_MS,
      () => this.pass(Date.now()),
      (err) => this.logger.warn({ err }, 'Could not look for backups that are due'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.passes?.stop();
  }

  @OnEvent(addonBackupsPlanned, 'scheduler', { concurrency: 2 })
  follow(plan: BackupPlan): Promise<void> {
    const { addonId, revision, since } = plan;
    return this.withPlan(addonId, async ({ manager }, known) => {
      if (known && known.plan.revision >= revision) return;
      // Config repeats its plans, and that must not forget a slot that is owed.
      const nextAt = known?.plan.since === since ? known.nextAt : dateOf(calendarIn(plan)?.next(Date.parse(since)));
      await manager.upsert(backupPlans, { addonId, plan, nextAt }, ['addonId']);
    });
  }

  private async pass(now: number): Promise<void> {
    for (const { addonId } of await this.store.manager.findBy(backupPlans, {
      nextAt: LessThanOrEqual(new Date(now)),
    })) {
      await this.withPlan(addonId, async (transaction, row) => {
        if (row) await this.settle(transaction, row, now);
      });
    }
  }

  private async settle(transaction: Transaction, { plan, nextAt }: PlanRow, now: number): Promise<void> {
    const { organisationId, addonId } = plan;
    const calendar = calendarIn(plan);
    if (!calendar || !nextAt) return;
    const { slots, next } = decideSlots(calendar, 'latest', { first: nextAt.getTime(), until: now, onTimeFrom: now });
    for (const { slot } of slots.filter(({ fires }) => fires)) {
      const due = { organisationId, addonId, slot: new Date(slot).toISOString() };
      await transaction.execute(backupSlotStream, backupIdOf(due), (isAnnounced) =>
        isAnnounced ? [] : [{ type: 'BackupFellDue' as const, ...due }],
      );
    }
    await transaction.manager.update(backupPlans, { addonId }, { nextAt: dateOf(next) });
  }

  /** Edits and slots of one add-on take turns, on all replicas. */
  private withPlan(addonId: string, work: (transaction: Transaction, row: PlanRow | null) => Promise<void>) {
    return this.store.transaction(async (transaction) => {
      await transaction.lock(`backups.${addonId}`);
      await work(transaction, await transaction.manager.findOneBy(backupPlans, { addonId }));
    });
  }
}
