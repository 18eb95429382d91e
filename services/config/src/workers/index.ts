import type { Feature } from '@warren/runtime';
import { credentialStream, migration } from './credential-stream.ts';
import { Healing } from './healing.ts';
import { WorkerBroker } from './worker-broker.ts';
import { WorkersController } from './workers.controller.ts';

export const workers: Feature = {
  controllers: [WorkersController],
  providers: [Healing, WorkerBroker],
  streams: [credentialStream],
  migrations: [migration],
};
