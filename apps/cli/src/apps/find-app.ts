import type { UserVariable } from '@warren/app-environment';
import { type AppDetails, appDetailsSchema } from '@warren/contracts';
import type { Api } from '../client/api.ts';
import { isNotFound, UsageError } from '../failure.ts';

export function appPath(nameOrId: string): string {
  // A URL would take these as steps of its path, however they are escaped.
  if (/^\.{0,2}$/.test(nameOrId)) throw new UsageError("Give the app's name or id. `warren app list` shows them.");
  return `/apps/${encodeURIComponent(nameOrId)}`;
}

export const getApp = (api: Api, nameOrId: string, signal?: AbortSignal): Promise<AppDetails> =>
  api.call('GET', appPath(nameOrId), appDetailsSchema, { signal });

/** The values that users gave the app before, if it exists. Those of secrets are masked. */
export async function storedValues(api: Api, name: string): Promise<UserVariable[]> {
  try {
    return (await getApp(api, name)).variables.filter(({ source }) => source === 'user');
  } catch (error) {
    if (isNotFound(error)) return [];
    throw error;
  }
}
