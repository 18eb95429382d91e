import type { Feature } from '@warren/runtime';
import { agents, configurations, migration, teams } from './kinds.ts';
import { LlmConfigs } from './llm-configs.ts';

export { LlmConfigs };

export const catalogue: Feature = {
  streams: [configurations.stream, teams.stream, agents.stream],
  migrations: [migration],
  providers: [LlmConfigs],
};
