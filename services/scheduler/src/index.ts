import type { ServiceDefinition } from '@warren/runtime';
import { SchedulerModule } from './scheduler.module.ts';
import { storage } from './storage.ts';

export const schedulerService: ServiceDefinition = { name: 'scheduler', module: SchedulerModule, storage };
