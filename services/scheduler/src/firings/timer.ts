import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { EventStore, isOutage, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { LessThanOrEqual } from 'typeorm';
import { CronJobs } from '../cron-jobs/cron-jobs.ts';
import { progressRows } from '../schedules/progress.ts';
import { GRACE_MS } from './catch-up.ts';
import { Firer, TIMER_SLACK_MS } from './firer.ts';

const EVERY_MS = 250;
const AT_ONCE = 4;

/** The scheduler's own clock: the only one without Kubernetes, and the safety net with it. */
@Injectable()
export class Timer implements OnApplicationBootstrap, OnModuleDestroy {
  private passes?: Repeating;
  /** The slots that are due have come since then, while this timer was at work. */
  private busySince = 0;
  private lastWorkedAt = 0;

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
    this.noteWork();
    const work = async () => {
      for (const due of queue) {
        if (stopped.aborted) return;
        await this.firer.fireDue(due, 'timer', now, this.noteWork()).catch((err: unknown) => {
          if (isOutage(err)) throw err;
          this.logger.error({ err, scheduleId: due.scheduleId }, 'Could not fire a schedule');
        });
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    this.busySince = Math.max(this.busySince, now);
  }

  private noteWork(): number {
    const now = Date.now();
    if (now - this.lastWorkedAt > TIMER_SLACK_MS || now < this.busySince) this.busySince = now;
    this.lastWorkedAt = now;
    return this.busySince;
  }
}
