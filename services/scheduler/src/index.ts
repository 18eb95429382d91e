import { readSettings, type ServiceDefinition } from '@warren/runtime';
import { cronJobSettingsSchema } from './cron-jobs/cron-jobs.ts';
import { SchedulerModule } from './scheduler.module.ts';
import { storage } from './storage.ts';

export const schedulerService: ServiceDefinition = {
  name: 'scheduler',
  module: SchedulerModule,
  storage,
  settingChecks: [(env) => readSettings(cronJobSettingsSchema, env)],
};
