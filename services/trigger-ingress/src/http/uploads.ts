import type { Blobs, PutOptions, StoredBlob } from '@warren/blobs';
import { Refusal } from '@warren/contracts';
import { rejectForNow, Rejection } from '../deliveries/rejection.ts';
import type { Call } from './call.ts';

/** The blobs that one call brings. Declared with `await using`, it removes them again unless a run has them. */
export class Uploads implements AsyncDisposable {
  private urls: string[] = [];

  constructor(
    private readonly blobs: Blobs,
    private readonly call: Call,
  ) {}

  /** Throws `BlobTooLarge`, the source's own error, or a `Rejection` if the store is away. */
  async put(source: AsyncIterable<Uint8Array> | Uint8Array, options: Omit<PutOptions, 'origin'>): Promise<StoredBlob> {
    const { organisationId } = this.call.deployment;
    try {
      const blob = await this.blobs.put(organisationId, source, { ...options, origin: this.call.origin() });
      this.urls.push(blob.url);
      return blob;
    } catch (error) {
      throw error instanceof Refusal ? rejectForNow(error.message) : error;
    }
  }

  /** Takes what `Intake.accept` returns, and keeps the blobs if it starts a run. */
  async keepIf(accepting: Promise<'accepted' | 'duplicate'>): Promise<'accepted' | 'duplicate'> {
    try {
      const outcome = await accepting;
      if (outcome === 'accepted') this.urls = [];
      return outcome;
    } catch (error) {
      // A commit whose answer was lost may have started the run all the same.
      if (!(error instanceof Rejection)) this.urls = [];
      throw error;
    }
  }

  /** Never rejects: the sender's answer does not depend on it, and the store logs its own failures. */
  async [Symbol.asyncDispose](): Promise<void> {
    const { organisationId } = this.call.deployment;
    await Promise.allSettled(this.urls.splice(0).map((url) => this.blobs.remove(organisationId, url)));
  }
}
