import { createHash } from 'node:crypto';
import { BlobTooLarge } from './blob-too-large.ts';

/** Passes a source's bytes on, while it counts and hashes them. */
export class Meter implements AsyncIterable<Uint8Array> {
  size = 0;
  /** What went wrong with the source, as opposed to the store that reads it. */
  failure?: Error;
  private readonly hash = createHash('sha256');

  constructor(
    private readonly source: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array>,
    private readonly maxBytes = Infinity,
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    try {
      for await (const piece of this.source) {
        const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
        this.size += bytes.length;
        if (this.size > this.maxBytes) throw new BlobTooLarge(this.maxBytes);
        this.hash.update(bytes);
        yield bytes;
      }
    } catch (error) {
      throw (this.failure = error as Error);
    }
  }

  sha256(): string {
    return this.hash.digest('hex');
  }
}
