import { type Env, readSettings } from '@warren/runtime';
import { appSettingsSchema } from './apps/settings.ts';
import { clusterSettingsSchema } from './cluster/settings.ts';
import { adminSettingsSchema } from './installation/bootstrap.ts';
import { readOidcSettings } from './oidc/settings.ts';
import { workerSettingsSchema } from './workers/settings.ts';

const schemas = [adminSettingsSchema, appSettingsSchema, clusterSettingsSchema, workerSettingsSchema];

export const settingChecks = [readOidcSettings, ...schemas.map((schema) => (env: Env) => readSettings(schema, env))];
