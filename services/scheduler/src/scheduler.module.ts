import { Module } from '@nestjs/common';
import { BackupClock } from './backups/backup-clock.ts';
import { CronJobs } from './cron-jobs/cron-jobs.ts';
import { Firer } from './firings/firer.ts';
import { FiringsController } from './firings/firings.controller.ts';
import { Lateness } from './firings/lateness.ts';
import { TickController } from './firings/tick.controller.ts';
import { Timer } from './firings/timer.ts';
import { RetentionController } from './retention/retention.controller.ts';
import { ScheduleCopy } from './schedules/schedule-copy.ts';
import { SchedulesController } from './schedules/schedules.controller.ts';

@Module({
  controllers: [SchedulesController, FiringsController, TickController, BackupClock, RetentionController],
  providers: [ScheduleCopy, Firer, Timer, Lateness, CronJobs],
})
export class SchedulerModule {}
