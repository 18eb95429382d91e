import type { ServiceName } from '@warren/contracts';
import { type LocalPostgres, startLocalPostgres } from '@warren/local-postgres';
import type { ServiceDefinition } from '@warren/runtime';
import { Failure, messageOf } from '../failure.ts';

// Loaded on demand, so that a client command loads none and `serve` loads one.
const LOADERS: Record<ServiceName, () => Promise<ServiceDefinition>> = {
  config: async () => (await import('@warren/config')).configService,
  executor: async () => (await import('@warren/executor')).executorService,
  'trigger-ingress': async () => (await import('@warren/trigger-ingress')).ingressService,
  scheduler: async () => (await import('@warren/scheduler')).schedulerService,
  'ai-gateway': async () => (await import('@warren/ai-gateway')).aiGatewayService,
  api: async () => (await import('@warren/api')).apiService,
};

export const loadServices = (names: readonly ServiceName[]): Promise<ServiceDefinition[]> =>
  Promise.all(names.map((name) => LOADERS[name]()));

/** Every error of the embedded database is written for the person who starts it. */
export function startEmbeddedDatabase(dataDir: string): Promise<LocalPostgres> {
  return startLocalPostgres({ dataDir }).catch((cause: unknown) => {
    throw new Failure(messageOf(cause), { cause });
  });
}
