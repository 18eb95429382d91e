import type { ServiceDefinition } from '@warren/runtime';
import { ExecutorModule } from './executor.module.ts';
import { storage } from './storage.ts';

export const executorService: ServiceDefinition = { name: 'executor', module: ExecutorModule, storage };
