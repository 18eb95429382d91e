import { randomUUID } from 'node:crypto';
import { existsSync, rmSync, statSync } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { Command } from '@commander-js/extra-typings';
import { entriesUnder, Snapshot, type SnapshotEntry, syncFolder } from '@warren/local-postgres';
import { Failure } from '../failure.ts';
import { reasonOf } from '../input/read.ts';
import { DataFolder } from '../instance/data-folder.ts';
import { startEmbeddedDatabase } from '../instance/services.ts';
import { setting } from '../settings.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { BLOBS, KEYS, timeStamp } from './archive.ts';

async function findEmbeddedDatabase(folder: DataFolder, cleanup: AsyncDisposableStack): Promise<string> {
  const instance = folder.runningInstance();
  if (instance?.databaseUrl) return instance.databaseUrl;
  if (instance ?? setting('DATABASE_URL')) {
    throw new Failure('This Warren uses DATABASE_URL, not the embedded database. Back that server up with pg_dump.');
  }
  if (!folder.hasDatabase()) {
    throw new Failure(`There is no database in ${folder.path}. Set WARREN_DATA_DIR.`);
  }
  return cleanup.adopt(await startEmbeddedDatabase(folder.path), (started) => started.stop()).url;
}

/** The blobs that `copied` does not have as they are now. A blob is replaced whole, never changed in place. */
async function* newBlobs(dataDir: string, copied: Set<string>): AsyncGenerator<SnapshotEntry> {
  for await (const entry of entriesUnder(dataDir, BLOBS)) {
    if (entry.path.startsWith(`${BLOBS}/drafts`)) continue;
    // Whoever reads the file reports why it cannot be read.
    const found = await stat(path.join(dataDir, entry.path)).catch(() => undefined);
    const version = `${entry.path} ${found?.ino} ${found?.mtimeMs}`;
    if (!copied.has(version)) yield entry;
    copied.add(version);
  }
}

/**
 * A blob is written before the commit that names it, and pruned after the last that does. So the blobs are copied on
 * both sides of the database's instant, and each that it knows is there on one side or the other.
 */
export async function* backupEntries(dataDir: string, snapshot: Snapshot): AsyncGenerator<SnapshotEntry> {
  const copied = new Set<string>();
  for (const key of KEYS) yield { path: key, type: 'file' };
  yield* snapshot.files();
  yield* newBlobs(dataDir, copied);
  yield* snapshot.finish();
  yield* newBlobs(dataDir, copied);
}

/** Ctrl-C would otherwise leave a large file that is no backup. The database stops by itself. */
function removeOnSignal(file: string): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      rmSync(file, { force: true });
      process.kill(process.pid, signal);
    });
  }
}

async function backUp(file: string, { force = false }): Promise<void> {
  if (existsSync(file) && statSync(file).isDirectory()) throw new Failure(`${file} is a folder. Name a file.`);
  if (!force && existsSync(file)) throw new Failure(`${file} exists. Choose another name, or add --force.`);
  const { writeArchive } = await import('./write-archive.ts');
  const folder = new DataFolder();
  await using cleanup = new AsyncDisposableStack();
  const url = await findEmbeddedDatabase(folder, cleanup);

  const draft = `${file}.${randomUUID().slice(0, 8)}.partial`;
  removeOnSignal(draft);
  try {
    await using snapshot = await Snapshot.begin(folder.path, url);
    await writeArchive(draft, folder.path, backupEntries(folder.path, snapshot));
    await rename(draft, file);
    await syncFolder(path.dirname(file));
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new Failure(`Cannot back up ${folder.path} to ${file}: ${reasonOf(cause)}.`, { cause });
  }

  const { holdsMasterKey } = await import('./master-key.ts');
  if (setting('WARREN_ENCRYPTION_KEY') ?? !(await holdsMasterKey(folder, url))) {
    output.warning('WARREN_ENCRYPTION_KEY is not in the backup, and secrets cannot be read without it. Keep it too.');
  }
  const { size: bytes } = await stat(file);
  output.result({ file, bytes }, `Backed up ${folder.path} to ${file} (${(bytes / 2 ** 20).toFixed(1)} MiB).`);
}

export const backupCommand = () =>
  new Command('backup')
    .summary('write the embedded data to one file')
    .description(
      'Writes the embedded database, the stored files and the generated keys to one file, as they are at one instant. ' +
        'Warren may be running. Whoever has the file can read every secret.',
    )
    .argument('[file]', 'where to write (default: warren-backup-TIME.tar.gz)')
    .option('--force', 'replace the file if it exists')
    .addHelpText('after', examples('warren backup', 'warren backup /mnt/backups/warren.tar.gz --force'))
    .action((file, options) => backUp(path.resolve(file ?? `warren-backup-${timeStamp()}.tar.gz`), options));
