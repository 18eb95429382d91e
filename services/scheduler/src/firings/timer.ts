import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { EventStore, isOutage, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { LessThanOrEqual } from 'typeorm';
import { CronJobs } from '../cron-jobs/cron-jobs.ts';
import { progressRows } from '../schedules/progress.ts';
import { GRACE_MS } from './catch-up.ts';
import { Firer } from './firer.ts';

const EVERY_MS = 250;
const AT_ONCE = 4;

/** The scheduler's own clock: the only one without Kubernetes, and the safety net with it. */
@Injectable()
export class Timer implements OnApplicationBootstrap, OnModuleDestroy {
  private passes?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly firer: Firer,
    private readonly cronJobs: CronJobs,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.passes = repeat(
      EVERY_MS,
      (stopped) => this.pass(stopped),
      (err) => this.logger.warn({ err }, 'Could not look for slots that are due'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.passes?.stop();
  }

  private async pass(stopped: AbortSignal): Promise<void> {
    const now = Date.now();
    const where = { nextAt: LessThanOrEqual(new Date(now - (this.cronJobs.areUsed ? GRACE_MS : 0))) };
    const queue = (await this.store.manager.find(progressRows, { where, order: { nextAt: 'ASC' } })).values();
    const work = async () => {
      for (const due of queue) {
        if (stopped.aborted) return;
        await this.firer.fireDue(due, 'timer', now).catch((err: unknown) => {
          if (isOutage(err)) throw err;
          this.logger.error({ err, scheduleId: due.scheduleId }, 'Could not fire a schedule');
        });
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
  }
}
