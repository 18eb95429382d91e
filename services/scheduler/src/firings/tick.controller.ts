import { hash, timingSafeEqual } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Headers, HttpCode, Param, Post } from '@nestjs/common';
import { idSchema, Refusal } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { CronJobs } from '../cron-jobs/cron-jobs.ts';
import { progressRows } from '../schedules/progress.ts';
import { Firer } from './firer.ts';

/** How far the cluster's clock may be ahead of this one. */
const MOST_EARLY_MS = 5000;

const digest = (text: string) => hash('sha256', text, 'buffer');

/** Where a CronJob's pod calls. A tick only wakes a schedule: the calendar says whether anything is due. */
@Controller()
export class TickController {
  constructor(
    private readonly store: EventStore,
    private readonly firer: Firer,
    private readonly cronJobs: CronJobs,
  ) {}

  @Post('/tick/:scheduleId')
  @HttpCode(200)
  async tick(
    @Param('scheduleId') id: string,
    @Headers('authorization') authorization = '',
  ): Promise<{ fired: number }> {
    const scheduleId = idSchema.safeParse(id).data;
    const progress = scheduleId && (await this.store.manager.findOneBy(progressRows, { scheduleId }));
    if (!progress || !timingSafeEqual(digest(authorization), digest(`Bearer ${progress.tickToken}`))) {
      throw new Refusal('Unauthenticated', 'The token is not that of this schedule.');
    }
    const earlyMs = (progress.nextAt?.getTime() ?? 0) - Date.now();
    if (earlyMs > 0 && earlyMs <= MOST_EARLY_MS) await sleep(earlyMs + 5);
    const fired = await this.firer.fireDue(progress, 'tick', Date.now());
    // A CronJob that points at one slot must now point at the next.
    this.cronJobs.poke();
    return { fired };
  }
}
