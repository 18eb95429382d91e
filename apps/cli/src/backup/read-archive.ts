import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { syncFolder } from '@warren/local-postgres';
import { type ArchiveEntry, tarEntries } from '../apps/source/archive-entries.ts';
import { Failure, messageOf } from '../failure.ts';
import { reasonOf } from '../input/read.ts';
import { CHECKSUM, Checksum, FORMAT, MANIFEST, type Manifest, manifestSchema, PARTS, PLATFORM } from './archive.ts';

const LONGEST_TEXT = 4096;
const REQUIRED = ['postgres/password', 'postgres/data/backup_label', 'postgres/data/global/pg_control'];
const NOT_A_BACKUP = 'it is not a backup made by `warren backup`';

const isText = (entry: ArchiveEntry, name: string) => entry.path === name && entry.size <= LONGEST_TEXT;

async function readManifest(entry: ArchiveEntry, checksum: Checksum): Promise<Manifest> {
  if (entry.type !== 'file' || !isText(entry, MANIFEST)) throw new Failure(NOT_A_BACKUP);
  checksum.addEntry(entry.path, entry.size);
  const found: unknown = JSON.parse(await text(checksum.adding(entry.content)));
  const { format } = manifestSchema.pick({ format: true }).parse(found);
  if (format > FORMAT) throw new Failure(`it has format ${format}, which needs a newer Warren`);
  const manifest = manifestSchema.parse(found);
  if (manifest.platform !== PLATFORM) {
    throw new Failure(`it was made on ${manifest.platform}, and its database cannot be used on ${PLATFORM}`);
  }
  return manifest;
}

/** No link is ever made, so a path of plain names stays inside the folder. */
function belongsInBackup(name: string): boolean {
  if (name.split('/').some((step) => ['', '.', '..'].includes(step))) return false;
  return name === 'postgres' || PARTS.some((part) => name === part || name.startsWith(`${part}/`));
}

async function unpackInto(folder: string, entries: AsyncIterable<ArchiveEntry>): Promise<Manifest> {
  const checksum = new Checksum();
  const missing = new Set(REQUIRED);
  const folders = new Set([folder]);
  let manifest: Manifest | undefined;
  let isWhole = false;

  for await (const entry of entries) {
    const name = entry.path.replace(/\/$/, '');
    if (!manifest) manifest = await readManifest(entry, checksum);
    else if (isWhole) throw new Error(`${name} comes after its end`);
    else if (entry.type === 'file' && isText(entry, CHECKSUM)) {
      if ((await text(entry.content)) !== checksum.finish()) throw new Error('its checksum does not match');
      isWhole = true;
    } else if (!belongsInBackup(name) || (entry.type !== 'file' && entry.type !== 'folder')) {
      throw new Failure(`it holds ${name}, which is no part of a backup`);
    } else {
      checksum.addEntry(name, entry.size);
      missing.delete(name);
      const place = path.join(folder, name);
      if (!folders.has(path.dirname(place))) throw new Error(`${name} comes before its folder`);
      if (entry.type === 'file') await writeFile(place, checksum.adding(entry.content), { mode: 0o600, flush: true });
      else await mkdir(place, { recursive: true, mode: 0o700 }).then(() => folders.add(place));
    }
  }
  if (!manifest) throw new Failure(NOT_A_BACKUP);
  if (!isWhole) throw new Error('it ends early');
  if (missing.size > 0) throw new Error(`it lacks ${[...missing].join(' and ')}`);
  for (const each of folders) await syncFolder(each);
  return manifest;
}

function explain(error: unknown): string {
  if (error instanceof Failure) return error.message;
  if ('syscall' in Object(error)) return reasonOf(error);
  return `it is damaged (${messageOf(error)})`;
}

/** Unpacks into an empty folder. Unless it throws, the backup is whole and on the disk. */
export async function readArchive(file: string, folder: string): Promise<Manifest> {
  try {
    return await unpackInto(folder, tarEntries(file, NOT_A_BACKUP));
  } catch (cause) {
    throw new Failure(`Cannot restore ${file}: ${explain(cause)}. Nothing was changed.`, { cause });
  }
}
