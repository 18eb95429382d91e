import type { Feature } from '@warren/runtime';
import { AgentsController } from './agents.controller.ts';
import { Catalogue } from './entries/catalogue.ts';
import { agents, configurations, migration, teams } from './kinds.ts';
import { LlmConfigsController } from './llm-configs.controller.ts';
import { LlmConfigs } from './llm-configs.ts';
import { TeamsController } from './teams.controller.ts';
import { Warnings } from './warnings.ts';

export { LlmConfigs };

export const catalogue: Feature = {
  streams: [configurations.stream, teams.stream, agents.stream],
  migrations: [migration],
  controllers: [LlmConfigsController, TeamsController, AgentsController],
  providers: [Catalogue, LlmConfigs, Warnings],
};
