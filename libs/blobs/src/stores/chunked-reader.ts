import { Readable } from 'node:stream';
import type { BlobKey, BlobLabel } from '@warren/contracts';
import type { BlobReader, OpenBlob } from './store.ts';

export interface Chunk extends BlobLabel {
  /** Of the whole blob. */
  size: number;
  bytes: Buffer;
}

export interface ChunkSource {
  read(key: BlobKey, position: number): Promise<Chunk | undefined>;
  remove(key: BlobKey): Promise<void>;
}

/** Fetches each chunk only when the one before it has been taken. */
export class ChunkedReader implements BlobReader {
  constructor(private readonly source: ChunkSource) {}

  async open(key: BlobKey): Promise<OpenBlob | undefined> {
    const first = await this.source.read(key, 0);
    if (!first) return undefined;
    const { filename, contentType, size } = first;
    return { filename, contentType, size, stream: Readable.from(this.bytesOf(key, first), { objectMode: false }) };
  }

  remove(key: BlobKey): Promise<void> {
    return this.source.remove(key);
  }

  private async *bytesOf(key: BlobKey, first: Chunk): AsyncGenerator<Buffer> {
    yield first.bytes;
    for (let position = 1, sent = first.bytes.length; sent < first.size; position++) {
      const chunk = await this.source.read(key, position);
      if (!chunk) throw new Error('The blob was removed while it was being read.');
      sent += chunk.bytes.length;
      yield chunk.bytes;
    }
  }
}
