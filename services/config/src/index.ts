import type { ServiceDefinition } from '@warren/runtime';
import { ConfigModule } from './config.module.ts';
import { settingChecks } from './setting-checks.ts';
import { storage } from './storage/storage.ts';

export { FirstOwner } from './installation/first-owner.ts';
export { deriveMasterKey } from './secrets/envelope.ts';

export const configService: ServiceDefinition = { name: 'config', module: ConfigModule, storage, settingChecks };
