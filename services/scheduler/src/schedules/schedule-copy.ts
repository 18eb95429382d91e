import { randomBytes } from 'node:crypto';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { calendarOf } from '@warren/calendar';
import type { Deployment } from '@warren/contracts';
import { EventStore, type Transaction } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, DeploymentRefill, LOGGER, type Logger } from '@warren/runtime';
import { CronJobs } from '../cron-jobs/cron-jobs.ts';
import { Firer } from '../firings/firer.ts';
import { lockWorkflow, progressRows } from './progress.ts';
import { decideChange, isOn, revisionRows, type Schedule, schedulesOf, scheduleStream } from './schedule-stream.ts';

/** Follows the executor's workflows. */
@Injectable()
export class ScheduleCopy implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly refill: DeploymentRefill;

  constructor(
    private readonly store: EventStore,
    private readonly firer: Firer,
    private readonly cronJobs: CronJobs,
    @Inject(BUS) bus: Bus,
    @Inject(LOGGER) logger: Logger,
  ) {
    this.refill = new DeploymentRefill(bus, logger, (all) => this.applyNewer(all));
  }

  onApplicationBootstrap(): void {
    this.refill.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.refill.stop();
  }

  async apply(deployment: Deployment): Promise<void> {
    const { workflowId } = deployment;
    if (!deployment.schedules) return;
    await this.store.transaction(async (transaction) => {
      await lockWorkflow(transaction, workflowId);
      const stream = await transaction.load(scheduleStream, workflowId);
      const change = decideChange(stream.state, deployment);
      if (!change) return;
      const before = schedulesOf(workflowId, stream.state.current);
      const after = schedulesOf(workflowId, change);
      for (const schedule of after) {
        const old = before.find(({ id }) => id === schedule.id);
        if (old?.since !== schedule.since || isOn(old) !== isOn(schedule))
          await this.restart(transaction, schedule, old);
      }
      for (const { id } of before.filter((old) => !after.some((kept) => kept.id === old.id))) {
        await transaction.manager.update(progressRows, { scheduleId: id }, { nextAt: null });
      }
      await transaction.append(scheduleStream, stream, [change]);
    });
    this.cronJobs.poke();
  }

  private async restart(transaction: Transaction, schedule: Schedule, old: Schedule | undefined): Promise<void> {
    const { id: scheduleId, workflowId } = schedule;
    const since = Date.parse(schedule.since);
    // A slot that came before the edit is still owed, as when its CronJob's pod is just starting.
    if (old) await this.firer.settle(transaction, old, since);
    const next = isOn(schedule) ? calendarOf(schedule).next(since) : undefined;
    await transaction.manager.query(
      `INSERT INTO scheduler.progress (schedule_id, workflow_id, next_at, tick_token) VALUES ($1, $2, $3, $4)
       ON CONFLICT (schedule_id) DO UPDATE SET next_at = excluded.next_at`,
      [scheduleId, workflowId, next === undefined ? null : new Date(next), randomBytes(24).toString('base64url')],
    );
  }

  private async applyNewer(all: Deployment[]): Promise<void> {
    const known = new Map((await this.store.manager.find(revisionRows)).map((row) => [row.workflowId, row.revision]));
    for (const deployment of all) {
      if (deployment.revision > (known.get(deployment.workflowId) ?? 0)) await this.apply(deployment);
    }
  }
}
