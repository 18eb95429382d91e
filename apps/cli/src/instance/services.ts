import { existsSync } from 'node:fs';
import path from 'node:path';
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

/** A file that is in the data folder while `warren restore` exchanges the old data for the new. */
export const UNFINISHED_RESTORE = 'unfinished-restore';

/** Every error of the embedded database is written for the person who starts it. */
export async function startEmbeddedDatabase(dataDir: string): Promise<LocalPostgres> {
  if (existsSync(path.join(dataDir, UNFINISHED_RESTORE))) {
    throw new Failure(`A restore into ${dataDir} did not finish. Run \`warren restore\` again, with --force.`);
  }
  return startLocalPostgres({ dataDir }).catch((cause: unknown) => {
    throw new Failure(messageOf(cause), { cause });
  });
}
