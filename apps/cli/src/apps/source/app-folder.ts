import { rmSync } from 'node:fs';
import { mkdtemp, readdir, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Failure } from '../../failure.ts';
import { reasonOf } from '../../input/read.ts';
import { exitCodeOf, STOP_SIGNALS } from '../child.ts';

export const SOURCE_HELP = "the app's folder, or a tar, tar.gz or zip archive of it";

export interface AppFolder {
  path: string;
  /** The folder or archive as the user named it. */
  given: string;
  /** The app's name if nothing else gives one. */
  name: string;
}

/** Lasts as long as the process. */
async function temporaryFolder(): Promise<string> {
  const folder = await mkdtemp(path.join(tmpdir(), 'warren-app-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const signal of STOP_SIGNALS) {
    // Death by a signal would skip the line above. Another listener means that a child is being waited for.
    process.on(signal, () => process.listenerCount(signal) === 1 && process.exit(exitCodeOf(signal)));
  }
  return folder;
}

export async function openAppFolder(given: string): Promise<AppFolder> {
  const found = await stat(given).catch((cause: unknown) => {
    throw new Failure(`Cannot read ${given}: ${reasonOf(cause)}.`, { cause });
  });
  const absolute = path.resolve(given);
  if (found.isDirectory()) return { path: absolute, given, name: path.basename(absolute) };

  const [{ unpack }, folder] = await Promise.all([import('./unpack.ts'), temporaryFolder()]);
  const name = path.basename(given).replace(/\.(zip|tgz|tar(\.\w+)?)$/i, '');
  return { path: await unpack(given, folder), given, name };
}

/** The files at the top of the folder that have one of these names, in any letter case. Exact names come first. */
export async function filesNamed(folder: AppFolder, ...names: string[]): Promise<string[]> {
  const present = await readdir(folder.path);
  const alike = names.flatMap((name) => present.filter((file) => file.toLowerCase() === name.toLowerCase()));
  const files = [];
  for (const file of new Set([...names.filter((name) => present.includes(name)), ...alike])) {
    // A Python environment is often a folder called .env. A broken link is kept, so that reading it reports it.
    const found = await stat(path.join(folder.path, file)).catch(() => undefined);
    if (!found?.isDirectory()) files.push(file);
  }
  return files;
}
