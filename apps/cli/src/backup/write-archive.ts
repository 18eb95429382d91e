import { type FileHandle, open, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import type { SnapshotEntry } from '@warren/local-postgres';
import { create, WriteEntry } from 'tar';
import { codeOf } from '../failure.ts';
import { CHECKSUM, Checksum, type Content, FORMAT, MANIFEST, type Manifest, PLATFORM } from './archive.ts';

const CHUNK_BYTES = 256 * 1024;

/** A table's file may grow or shrink while it is read. What it lacks is zeros, and the database's log puts both right. */
async function* exactly(size: number, file: FileHandle): AsyncGenerator<Uint8Array> {
  for (let position = 0; position < size; position += CHUNK_BYTES) {
    const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, size - position));
    for (let filled = 0; filled < chunk.length;) {
      const { bytesRead } = await file.read(chunk, filled, chunk.length - filled, position + filled);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    yield chunk;
  }
}

async function* tarEntries(dataDir: string, entries: AsyncIterable<SnapshotEntry>): AsyncGenerator<WriteEntry> {
  const mtime = new Date();
  const checksum = new Checksum();
  function fileEntry(name: string, size: number, content: Content) {
    checksum.addEntry(name, size);
    return new WriteEntry({ path: name, size, mtime, mode: 0o600 }, checksum.adding(content));
  }

  const manifest: Manifest = { format: FORMAT, startedAt: mtime.toISOString(), platform: PLATFORM };
  const text = Buffer.from(`${JSON.stringify(manifest)}\n`);
  yield fileEntry(MANIFEST, text.length, [text]);

  for await (const entry of entries) {
    if (entry.type === 'folder') {
      checksum.addEntry(entry.path, 0);
      yield new WriteEntry({ path: entry.path, type: 'Directory', mtime, mode: 0o700 });
    } else if (entry.content) {
      yield fileEntry(entry.path, entry.content.length, [entry.content]);
    } else {
      // A table may have been dropped, or a blob pruned, since its folder was listed.
      await using file = await open(path.join(dataDir, entry.path)).catch((error: unknown) => {
        if (codeOf(error) !== 'ENOENT') throw error;
        return undefined;
      });
      if (!file) continue;
      const { size } = await file.stat();
      yield fileEntry(entry.path, size, exactly(size, file));
    }
  }
  yield new WriteEntry({ path: CHECKSUM, mtime, mode: 0o600 }, checksum.finish());
}

/** Writes a new file that only its owner can read, and returns once that is on the disk. */
export async function writeArchive(file: string, dataDir: string, entries: AsyncIterable<SnapshotEntry>) {
  await using handle = await open(file, 'wx', 0o600);
  await pipeline(
    create({}, [tarEntries(dataDir, entries)]),
    createGzip({ level: constants.Z_BEST_SPEED, chunkSize: CHUNK_BYTES }),
    (compressed: AsyncIterable<Buffer>) => writeFile(handle, compressed),
  );
  await handle.sync();
}
