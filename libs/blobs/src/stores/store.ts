import type { Readable } from 'node:stream';
import type { BlobKey, BlobLabel } from '@warren/contracts';

/** A write that has made no progress for this long belongs to a process that was killed. */
export const ABANDONED_AFTER_MS = 60 * 60_000;

/** With a `path`, it is one of Warren's own files, which S3 and the folder keep under that name. */
export type Key = BlobKey & { path?: string };

export interface OpenBlob extends BlobLabel {
  stream: Readable;
  size: number;
}

export interface BlobReader {
  open(key: Key): Promise<OpenBlob | undefined>;
  remove(key: Key): Promise<void>;
}

export interface BlobWriter {
  /** Resolves once the blob is durable. After a rejection, nothing of it is left. */
  write(key: Key, label: BlobLabel, bytes: AsyncIterable<Uint8Array>): Promise<void>;
}
