import { lstat, opendir, stat } from 'node:fs/promises';
import path from 'node:path';
import { type FileConfig, type FolderState, listenerLimits } from '@warren/contracts';
import { PathRefused, withinTime } from '@warren/runtime';
import picomatch from 'picomatch';
import { ListenerFault, type Surroundings } from '../listener.ts';
import { diskFault, isMissing, placeOf, stateOf } from './disk.ts';

const MATCH_MS = 2000;

export interface Scan {
  files: FolderState;
  /** The files and folders that could not be looked at, each with the cause. They have not been deleted. */
  unreadable: Map<string, string>;
}

/** The files that a path, a pattern and `recursive` mean. */
export class Scope {
  private readonly isMatch: (name: string) => boolean;
  /** A pattern with a slash is matched against the path from the root, and any other against the name. */
  private readonly hasFolders: boolean;

  static async of(settings: FileConfig, surroundings: Surroundings): Promise<Scope> {
    return new Scope((await placeOf(settings.watchPath, surroundings)).shown, settings, surroundings);
  }

  private constructor(
    readonly root: string,
    private readonly settings: FileConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.isMatch = picomatch(settings.pattern);
    this.hasFolders = settings.pattern.includes('/');
  }

  /** Those of `files` that it covers, whether or not they exist. */
  select(files: string[]): string[] {
    const prefix = path.join(this.root, path.sep);
    const covers = (file: string) => {
      if (!file.startsWith(prefix)) return file === this.root;
      const relative = file.slice(prefix.length);
      if (this.hasFolders) return this.isMatch(relative);
      return (this.settings.recursive || !relative.includes(path.sep)) && this.isMatch(path.basename(file));
    };
    try {
      return withinTime(MATCH_MS, () => files.filter(covers));
    } catch (error) {
      throw new ListenerFault('InvalidSettings', `The pattern cannot be matched. ${(error as Error).message}`);
    }
  }

  /** A root that is missing is a fault, lest a lost mount look like deletions, unless it is known to be a file. */
  async scan(isKnownFile = false): Promise<Scan> {
    const { folders } = this.surroundings;
    const scan: Scan = { files: {}, unreadable: new Map() };
    const root = await stat(await folders.resolve(this.root)).catch((error: unknown) => {
      if (!(isKnownFile && isMissing(error))) throw diskFault(this.root, error);
    });
    if (!root) return scan;
    const files = root.isDirectory() ? this.select(await this.walk(scan)).sort() : [this.root];
    if (files.length > listenerLimits.files) throw tooMany(listenerLimits.files, 'matching files');
    await Promise.all(
      files.map(async (file) => {
        try {
          const entry = await lstat(file);
          const stats = entry.isSymbolicLink() ? await stat(await folders.resolve(file)) : entry;
          if (stats.isFile()) scan.files[file] = stateOf(stats);
        } catch (error) {
          note(scan, file, error);
        }
      }),
    );
    return { ...scan, files: Object.fromEntries(Object.entries(scan.files).sort(([a], [b]) => (a < b ? -1 : 1))) };
  }

  /** All that is no folder. A link to a folder is not followed, so there are no loops and no file is seen twice. */
  private async walk(scan: Scan): Promise<string[]> {
    const { folders, signal } = this.surroundings;
    const [files, queue] = [[], [this.root]] as [string[], string[]];
    for (const folder of queue) {
      signal.throwIfAborted();
      try {
        for await (const entry of await opendir(await folders.resolve(folder), { bufferSize: 512 })) {
          if (!entry.isDirectory()) files.push(path.join(folder, entry.name));
          else if (this.settings.recursive || this.hasFolders) queue.push(path.join(folder, entry.name));
          if (files.length + queue.length > listenerLimits.folderEntries) break;
        }
      } catch (error) {
        if (folder === this.root) throw diskFault(folder, error);
        note(scan, folder, error);
      }
      if (files.length + queue.length > listenerLimits.folderEntries)
        throw tooMany(listenerLimits.folderEntries, 'entries');
    }
    return files;
  }
}

const tooMany = (limit: number, things: string) =>
  new ListenerFault('TooLarge', `The folder has more ${things} than the limit of ${limit}.`);

function note({ unreadable }: Scan, file: string, error: unknown): void {
  if (error instanceof PathRefused) unreadable.set(file, error.message);
  else if (!isMissing(error)) unreadable.set(file, diskFault(file, error).message);
  // Such a name comes back from a listing with its bytes replaced, and then names nothing.
  else if (file.includes('\uFFFD')) unreadable.set(file, `The name of ${JSON.stringify(file)} is not UTF-8.`);
}
