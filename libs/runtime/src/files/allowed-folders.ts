import { readlink, realpath } from 'node:fs/promises';
import path from 'node:path';

/** A path that the operator has not allowed, or that cannot be followed. Trying again will not help. */
export class PathRefused extends Error {
  override readonly name = 'PathRefused';
}

const LONGEST_PATH = 4096;
const MOST_LINKS = 40;

function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Resolves the links of as much of the path as can be followed, and keeps the rest as it is written. */
async function follow(file: string, links = 0): Promise<string> {
  const real = await realpath(file).catch(() => undefined);
  if (real !== undefined || file === path.dirname(file)) return real ?? file;
  const parent = await follow(path.dirname(file), links);
  const place = path.join(parent, path.basename(file));
  const target = await readlink(place).catch(() => undefined);
  if (target === undefined) return place;
  if (links === MOST_LINKS) throw new PathRefused('The path has too many symbolic links, or a loop of them.');
  return follow(path.resolve(parent, target), links + 1);
}

/** The only way to a path that a user supplied. Links are followed first, so none leads out of an allowed folder. */
export class AllowedFolders {
  /** @param dataFolder Holds Warren's keys, so it stays closed even when it lies in an allowed folder. */
  constructor(
    private readonly folders: readonly string[],
    private readonly dataFolder?: string,
  ) {}

  /**
   * The real path, which need not exist yet. A relative one starts at the first allowed folder.
   * Whoever walks a folder asks again for each link and folder in it. A refusal is the same whether or not
   * the path exists.
   */
  async resolve(given: string): Promise<string> {
    if (given.includes('\0') || given.length > LONGEST_PATH) throw new PathRefused('That is not a valid path.');
    const [real, closed, ...open] = await Promise.all([
      follow(path.resolve(this.folders[0] ?? path.sep, given)),
      this.dataFolder && follow(path.resolve(this.dataFolder)),
      ...this.folders.map((folder) => follow(folder)),
    ]);
    const isOpenedBy = (folder: string) =>
      isWithin(folder, real) && !(closed && isWithin(closed, real) && isWithin(folder, closed));
    if (open.some(isOpenedBy)) return real;
    throw new PathRefused(
      `${JSON.stringify(given)} is outside the allowed folders. An operator can allow one in WARREN_FILE_ALLOW.`,
    );
  }
}
