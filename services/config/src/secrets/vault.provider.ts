import type { FactoryProvider } from '@nestjs/common';
import { EventStore } from '@warren/event-store';
import { type Logger, LOGGER, Readiness, readSettings, ServiceContext, StartupError } from '@warren/runtime';
import { z } from 'zod';
import { deriveMasterKey } from './envelope.ts';
import { Vault } from './vault.ts';

const masterKeySchema = z
  .string('Must be set, to the master key for secrets. `openssl rand -hex 32` makes a good one.')
  .trim()
  .transform(deriveMasterKey);

const settingsSchema = z.object({
  WARREN_ENCRYPTION_KEY: masterKeySchema,
  WARREN_ENCRYPTION_KEY_PREVIOUS: masterKeySchema.optional(),
});

/** Stops the start if the master keys do not fit what is stored, which is before anything has been changed. */
export const vaultProvider: FactoryProvider<Vault> = {
  provide: Vault,
  inject: [ServiceContext, EventStore, Readiness, LOGGER],
  async useFactory({ env }: ServiceContext, { manager }: EventStore, readiness: Readiness, logger: Logger) {
    const settings = readSettings(settingsSchema, env);
    const vault = new Vault(settings.WARREN_ENCRYPTION_KEY, settings.WARREN_ENCRYPTION_KEY_PREVIOUS, logger);
    const unreadable = await vault.countUnreadable(manager);
    if (unreadable > 0) {
      throw new StartupError(
        `WARREN_ENCRYPTION_KEY: This is not the key that encrypted ${unreadable} of the stored secrets. ` +
          'Set the right key. To change keys, set WARREN_ENCRYPTION_KEY_PREVIOUS to the old one until you have rotated.',
      );
    }
    readiness.add('master key', async () => (await vault.countUnreadable(manager)) === 0);
    return vault;
  },
};
