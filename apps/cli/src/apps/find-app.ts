import { type AppDetails, appDetailsSchema, type AppVariable } from '@warren/contracts';
import type { Api } from '../client/api.ts';
import { isNotFound, UsageError } from '../failure.ts';

export function appPath(nameOrId: string): string {
  // A URL would take these as steps of its path, however they are escaped.
  if (/^\.{0,2}$/.test(nameOrId)) throw new UsageError("Give the app's name or id. `warren app list` shows them.");
  return `/apps/${encodeURIComponent(nameOrId)}`;
}

export const getApp = (api: Api, nameOrId: string, signal?: AbortSignal): Promise<AppDetails> =>
  api.call('GET', appPath(nameOrId), appDetailsSchema, { signal });

/** The app's variables as they stand, with secrets masked. A new app has none. */
export async function storedVariables(api: Api, name: string): Promise<AppVariable[]> {
  try {
    return (await getApp(api, name)).variables;
  } catch (error) {
    if (isNotFound(error)) return [];
    throw error;
  }
}
