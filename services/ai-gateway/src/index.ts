import { Module } from '@nestjs/common';
import { partsOf, type ServiceDefinition } from '@warren/runtime';
import { catalogue } from './catalogue/index.ts';
import { inference } from './inference/index.ts';
import { usage } from './usage/index.ts';

const fromFeatures = partsOf([catalogue, usage, inference]);

@Module({
  controllers: fromFeatures(({ controllers }) => controllers),
  providers: fromFeatures(({ providers }) => providers),
})
class AiGatewayModule {}

export const aiGatewayService: ServiceDefinition = {
  name: 'ai-gateway',
  module: AiGatewayModule,
  storage: {
    schema: 'ai_gateway',
    streams: fromFeatures(({ streams }) => streams),
    tables: fromFeatures(({ tables }) => tables),
    migrations: fromFeatures(({ migrations }) => migrations),
  },
};
