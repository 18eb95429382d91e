import { existsSync, readdirSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { Command } from '@commander-js/extra-typings';
import { claimDatabase, startLocalPostgres, syncFolder } from '@warren/local-postgres';
import { Failure, messageOf } from '../failure.ts';
import { DataFolder } from '../instance/data-folder.ts';
import { UNFINISHED_RESTORE } from '../instance/services.ts';
import { setting } from '../settings.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { PARTS, timeStamp } from './archive.ts';

/** Inside the data folder, which may be a volume of its own, so that moving out of it is a rename. */
const STAGING = '.restoring';

/** What a refused or interrupted restore leaves behind does not count. */
function isEmpty(dataDir: string): boolean {
  const holdsOnly = (folder: string, names: string[]) =>
    !existsSync(folder) || readdirSync(folder).every((name) => names.includes(name));
  return holdsOnly(dataDir, ['postgres', STAGING, 'lost+found']) && holdsOnly(path.join(dataDir, 'postgres'), ['lock']);
}

const presentIn = (folder: string) => PARTS.filter((part) => existsSync(path.join(folder, part)));

async function moveParts(from: string, to: string): Promise<void> {
  await mkdir(path.join(to, 'postgres'), { recursive: true, mode: 0o700 });
  for (const part of presentIn(from)) await rename(path.join(from, part), path.join(to, part));
  for (const folder of [from, to].flatMap((each) => [each, path.join(each, 'postgres')])) await syncFolder(folder);
}

/** Returns the folder that has the former data. The marker keeps Warren from starting on a part of each. */
async function swapIn(staging: string, dataDir: string): Promise<string | null> {
  const marker = path.join(dataDir, UNFINISHED_RESTORE);
  await writeFile(marker, '');
  await syncFolder(dataDir);
  const aside = presentIn(dataDir).length > 0 ? await mkdtemp(path.join(dataDir, `replaced-${timeStamp()}-`)) : null;
  if (aside) await moveParts(dataDir, aside);
  await moveParts(staging, dataDir);
  await rm(marker);
  await syncFolder(dataDir);
  return aside;
}

/** Replays the backup's log, which also shows that this PostgreSQL can open it. */
async function recover(file: string, staging: string): Promise<void> {
  const database = await startLocalPostgres({ dataDir: staging }).catch((cause: unknown) => {
    throw new Failure(`Cannot restore ${file}, so nothing was changed. ${messageOf(cause)}`, { cause });
  });
  await database.stop();
}

async function restore(file: string, { force = false }): Promise<void> {
  const { readArchive } = await import('./read-archive.ts');
  const folder = new DataFolder();
  const instance = folder.runningInstance();
  if (instance) throw new Failure(`Warren is running on ${folder.path}, at ${instance.url}. Stop it first.`);
  if (!force && !isEmpty(folder.path)) {
    throw new Failure(`${folder.path} is not empty. Set WARREN_DATA_DIR to another folder, or add --force.`);
  }

  await using cleanup = new AsyncDisposableStack();
  cleanup.defer(
    await claimDatabase(folder.path).catch((cause: unknown) => {
      throw new Failure(messageOf(cause), { cause });
    }),
  );
  const staging = path.join(folder.path, STAGING);
  const clearStaging = () => rm(staging, { recursive: true, force: true });
  await clearStaging();
  cleanup.defer(clearStaging);
  await mkdir(staging, { mode: 0o700 });

  const { startedAt } = await readArchive(file, staging);
  await recover(file, staging);
  const replaced = await swapIn(staging, folder.path);

  if (!existsSync(folder.file('encryption-key'))) {
    output.warning('The backup has no master key. Start Warren with the WARREN_ENCRYPTION_KEY that it had.');
  }
  if (setting('DATABASE_URL')) output.warning('While DATABASE_URL is set, Warren does not use the restored database.');
  output.result({ dataDir: folder.path, startedAt, replaced }, [
    `Restored the backup of ${startedAt} to ${folder.path}.`,
    'Warren prunes its runs that are past the period of retention. To keep them, set WARREN_RETENTION_DAYS=forever.',
    ...(replaced ? [`What was there is in ${replaced}. Delete that when you no longer need it.`] : []),
  ]);
}

export const restoreCommand = () =>
  new Command('restore')
    .summary('put a backup in the data folder')
    .description(
      'Puts a file from `warren backup` in WARREN_DATA_DIR, on which Warren must not be running. ' +
        'Nothing is changed until the whole file has been checked and its database has started.',
    )
    .argument('<file>', 'the backup')
    .option('--force', 'use a folder that is not empty; its data is moved aside')
    .addHelpText('after', examples('warren restore warren.tar.gz', 'WARREN_DATA_DIR=copy warren restore warren.tar.gz'))
    .action(restore);
