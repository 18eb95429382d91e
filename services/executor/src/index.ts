import { readSettings, type ServiceDefinition } from '@warren/runtime';
import { runnerSettingsSchema } from './engine/runner.ts';
import { ExecutorModule } from './executor.module.ts';
import { storage } from './storage.ts';

export const executorService: ServiceDefinition = {
  name: 'executor',
  module: ExecutorModule,
  storage,
  settingChecks: [(env) => readSettings(runnerSettingsSchema, env)],
};
