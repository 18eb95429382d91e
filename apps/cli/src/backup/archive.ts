import { createHash } from 'node:crypto';
import { z } from 'zod';

// A backup is a tar.gz. The manifest comes first, then the data folder's files, and last the checksum of all before it.
export const MANIFEST = 'warren-backup.json';
export const CHECKSUM = 'warren-backup.sha256';
export const FORMAT = 1;

export const manifestSchema = z.object({
  format: z.int(),
  startedAt: z.iso.datetime(),
  /** PostgreSQL's files are not portable between platforms. */
  platform: z.string(),
});
export type Manifest = z.infer<typeof manifestSchema>;

export const PLATFORM = `${process.platform}-${process.arch}`;

export const KEYS = ['admin-key', 'encryption-key'] as const;
export const BLOBS = 'blobs';

/** All that a backup holds of the data folder, and a restore replaces. */
export const PARTS = ['postgres/data', 'postgres/password', BLOBS, ...KEYS];

export type Content = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export class Checksum {
  private readonly hash = createHash('sha256');

  addEntry(path: string, size: number): void {
    this.hash.update(`${path.replace(/\/$/, '')}\0${size}\0`);
  }

  async *adding(content: Content): AsyncGenerator<Uint8Array> {
    for await (const chunk of content) {
      this.hash.update(chunk);
      yield chunk;
    }
  }

  finish(): string {
    return `${this.hash.digest('hex')}\n`;
  }
}

/** The time, for a file's name. */
export const timeStamp = (): string => new Date().toISOString().replace(/[-:]|\.\d+/g, '');
