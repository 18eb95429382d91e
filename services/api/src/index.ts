import type { ServiceDefinition } from '@warren/runtime';
import { ApiModule } from './api.module.ts';

export const apiService: ServiceDefinition = {
  name: 'api',
  module: ApiModule,
  needs: ['config', 'executor', 'trigger-ingress', 'scheduler', 'ai-gateway'],
};
