import { chmod, link, lstat, mkdir, readdir, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { codeOf, Failure } from '../../failure.ts';
import { reasonOf } from '../../input/read.ts';
import { type ArchiveEntry, entriesOf } from './archive-entries.ts';

export const archiveLimits = { bytes: 1024 ** 3, entries: 100_000 };

/** What macOS adds to an archive. */
const LITTER = /(^|\/)(__MACOSX(\/|$)|\._[^/]*$|\.DS_Store$)/;

const isInside = (folder: string, file: string) => file === folder || file.startsWith(folder + path.sep);

/** Symbolic links are made last, when all else is written, so that nothing is ever written through one. */
class Unpacking {
  private readonly folders = new Set<string>();
  private readonly symlinks = new Map<string, string>();
  private bytes = 0;
  private entries = 0;

  constructor(
    private readonly root: string,
    private readonly limits: typeof archiveLimits,
  ) {}

  async add(entry: ArchiveEntry): Promise<void> {
    const file = this.placeOf(entry.path);
    this.count(entry.size, this.folders.has(file) || entry.type !== 'folder' ? 1 : 0);
    if (LITTER.test(entry.path) && entry.type !== 'folder') return;
    if (entry.type === 'special') throw new Error(`${entry.path} is not a file, a folder or a link`);
    if (entry.type === 'folder') return this.makeFolder(file);
    if (file === this.root || this.folders.has(file)) throw new Error(`${entry.path} is both a folder and a file`);

    await this.makeFolder(path.dirname(file));
    // As in tar, a later entry replaces an earlier one.
    await rm(file, { force: true });
    this.symlinks.delete(file);
    if (entry.type === 'file') {
      await writeFile(file, entry.content, { flag: 'wx' });
      // Whatever the umask, since the image's user must be able to read it.
      await chmod(file, entry.isExecutable ? 0o755 : 0o644);
    } else if (entry.type === 'hardlink') {
      const original = this.placeOf(entry.target);
      this.count((await lstat(original)).size, 0);
      await link(original, file);
    } else {
      this.symlinks.set(file, entry.target);
    }
  }

  async makeSymlinks(): Promise<void> {
    const leadsOutside = (file: string) => new Error(`the link ${path.relative(this.root, file)} leads outside it`);
    for (const [file, target] of this.symlinks) {
      if (!isInside(this.root, path.resolve(path.dirname(file), target))) throw leadsOutside(file);
      if (this.folders.has(file)) throw new Error(`${path.relative(this.root, file)} is both a folder and a link`);
      await symlink(target, file);
    }
    // Links that each look harmless can lead outside by way of one another.
    for (const file of this.symlinks.keys()) {
      if (!isInside(this.root, await realpath(file).catch(() => file))) throw leadsOutside(file);
    }
  }

  private placeOf(name: string): string {
    const isOutside = path.win32.isAbsolute(name) || name.split(/[/\\]/).includes('..');
    if (isOutside) throw new Error(`${name} leads outside it`);
    return path.resolve(path.join(this.root, name));
  }

  private async makeFolder(folder: string): Promise<void> {
    if (folder === this.root || this.folders.has(folder)) return;
    await this.makeFolder(path.dirname(folder));
    this.count(0, 1);
    await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      if (codeOf(error) !== 'EEXIST') throw error;
      throw new Error(`${path.relative(this.root, folder)} is both a folder and a file`);
    });
    await chmod(folder, 0o755);
    this.folders.add(folder);
  }

  private count(bytes: number, entries: number): void {
    const { limits } = this;
    if ((this.bytes += bytes) > limits.bytes) throw new Error(`it unpacks to over the limit of ${limits.bytes} bytes`);
    if ((this.entries += entries) > limits.entries)
      throw new Error(`it has over the limit of ${limits.entries} entries`);
  }
}

/** Unpacks into an empty folder, and returns where the app is: in the archive's one top folder, if it has nothing else. */
export async function unpack(archive: string, folder: string, limits = archiveLimits): Promise<string> {
  const root = await realpath(folder);
  try {
    const unpacking = new Unpacking(root, limits);
    for await (const entry of await entriesOf(archive)) await unpacking.add(entry);
    await unpacking.makeSymlinks();
  } catch (cause) {
    // zlib's errors have an `errno` too, but not the system's.
    const reason = codeOf(cause)?.startsWith('Z_') ? `it is damaged (${(cause as Error).message})` : reasonOf(cause);
    throw new Failure(`Cannot unpack ${archive}: ${reason}.`, { cause });
  }
  const [only, ...others] = (await readdir(root, { withFileTypes: true })).filter(({ name }) => !LITTER.test(name));
  if (!only) throw new Failure(`Cannot unpack ${archive}: it is empty.`);
  return only.isDirectory() && others.length === 0 ? path.join(root, only.name) : root;
}
