import {
  buildServices,
  type Platform,
  platformVariables,
  resolveAppEnvironment,
  type ResolvedEnvironment,
  type UserVariable,
} from '@warren/app-environment';
import { setting } from '../settings.ts';
import { refuseAny } from './findings.ts';
import type { AppFiles } from './source/read-app.ts';

const APP_ID = 'app-id';

/**
 * The app's environment as far as it is known without a server, which gives the id, the add-ons and the gateway.
 * Refuses it, with the faults of its files, if it has any.
 */
export function foresee(
  files: AppFiles,
  user: readonly UserVariable[],
  known: { appName: string } & Partial<Pick<Platform, 'environment' | 'port'>>,
): ResolvedEnvironment {
  const { manifest, dotenv } = files;
  const host = URL.parse(setting('WARREN_URL') ?? '')?.origin ?? 'http://127.0.0.1:3000';
  const platform = platformVariables({
    appId: APP_ID,
    appName: known.appName,
    environment: known.environment ?? manifest.environment ?? 'production',
    port: known.port ?? manifest.port,
    host,
    services: buildServices([], { baseUrl: `${host}/apps/${APP_ID}/ai-gateway`, apiKey: '', models: [] }),
  });
  const resolved = resolveAppEnvironment({ manifest, platform, user, dotenv });
  refuseAny([...files.faults, ...resolved.faults]);
  return resolved;
}
