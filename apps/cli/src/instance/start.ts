import path from 'node:path';
import { Command } from '@commander-js/extra-typings';
import { serviceNames } from '@warren/contracts';
import type { RunningServices } from '@warren/runtime';
import { Failure, messageOf } from '../failure.ts';
import { setting } from '../settings.ts';
import { examples } from '../terminal/text.ts';
import { type Invitation, printBanner } from './banner.ts';
import { DataFolder } from './data-folder.ts';
import { type Lifetime, runServer } from './lifetime.ts';
import { loadServices, startEmbeddedDatabase } from './services.ts';

const LOOPBACK = '127.0.0.0/8,::1/128';

/** Not the working folder itself, which may be a home folder or hold a `.env`. */
const defaultFilesFolder = () => path.resolve(setting('WARREN_CHECKOUT') ?? '.', 'files');

async function startDatabase(folder: DataFolder, { cleanup }: Lifetime) {
  return cleanup.adopt(await startEmbeddedDatabase(folder.path), (started) => started.stop());
}

/** The services know the master key only as a setting, which this user may never have heard of. */
const namingKeyFile = (folder: DataFolder) => (error: unknown) => {
  const message = messageOf(error);
  if (setting('WARREN_ENCRYPTION_KEY') || !message.startsWith('WARREN_ENCRYPTION_KEY:')) throw error;
  throw new Failure(`${message} (The key came from ${folder.file('encryption-key')}.)`);
};

async function inviteFirstOwner(running: RunningServices, origin: string): Promise<Invitation | undefined> {
  const { FirstOwner } = await import('@warren/config');
  const link = await running.appOf('config')?.get(FirstOwner).invite();
  return link && { email: link.email, url: `${origin}/auth/password?token=${link.token}` };
}

async function start(lifetime: Lifetime): Promise<void> {
  const { cleanup, stopRequested } = lifetime;
  const { readSettings, settingsSchema, startServices, withConnections } = await import('@warren/runtime');
  const { InProcessBroker } = await import('@warren/messaging');
  // A mistyped setting is reported before anything is created.
  const { DATABASE_URL, WARREN_PUBLIC_URL } = readSettings(settingsSchema, withConnections(process.env));

  const folder = new DataFolder();
  const database = DATABASE_URL ? undefined : await startDatabase(folder, lifetime);
  const isAdminKeyStored = !setting('WARREN_ADMIN_KEY');
  const env = {
    ...process.env,
    ...(database && { DATABASE_URL: database.url }),
    WARREN_DATA_DIR: folder.path,
    WARREN_ADMIN_KEY: setting('WARREN_ADMIN_KEY') ?? folder.ensureKey('admin-key'),
    WARREN_ENCRYPTION_KEY: setting('WARREN_ENCRYPTION_KEY') ?? folder.ensureKey('encryption-key'),
    // Here an empty value is not an unset one: it is how to allow nothing.
    WARREN_EGRESS_ALLOW: process.env.WARREN_EGRESS_ALLOW ?? LOOPBACK,
    WARREN_FILE_ALLOW: process.env.WARREN_FILE_ALLOW ?? defaultFilesFolder(),
  };

  const starting = startServices(await loadServices(serviceNames), { env, broker: new InProcessBroker() });
  const running = await Promise.race([starting.catch(namingKeyFile(folder)), stopRequested]);
  if (!running) return;
  cleanup.defer(() => running.stop());
  const { url } = running;
  const invitation = await inviteFirstOwner(running, WARREN_PUBLIC_URL ?? url);
  cleanup.use(folder.record({ url, isAdminKeyStored, databaseUrl: database?.url }));
  printBanner(url, folder, isAdminKeyStored, invitation);

  const crash = await Promise.race([stopRequested, database?.crashed ?? stopRequested]);
  if (crash) throw new Failure(crash.message);
}

export const startCommand = () =>
  new Command('start')
    .summary('run everything in one process')
    .description(
      'Runs every service in one process, on an embedded PostgreSQL in WARREN_DATA_DIR. ' +
        'DATABASE_URL and AMQP_URL switch it to real servers. Ctrl-C stops it.',
    )
    .addHelpText('after', examples('warren start', 'PORT=4000 WARREN_DATA_DIR=~/staging warren start'))
    .action(() => runServer(start));
