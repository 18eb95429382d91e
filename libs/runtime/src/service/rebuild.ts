import { withConnections } from '../connections.ts';
import { createLogger } from '../operations/logger.ts';
import { type Env, readSettings, settingsSchema } from '../settings.ts';
import type { ServiceDefinition } from './definition.ts';
import { openStore } from './open-store.ts';

/** Makes a service's read models again from its streams. Resolves to the number of streams of each type. */
export async function rebuildService({ storage }: ServiceDefinition, env: Env): Promise<Record<string, number>> {
  if (!storage) return {};
  const settings = readSettings(settingsSchema, withConnections(env));
  const store = await openStore(storage, settings, createLogger(settings.WARREN_LOG_LEVEL, process.stderr));
  try {
    return await store.rebuild();
  } finally {
    await store.close();
  }
}
