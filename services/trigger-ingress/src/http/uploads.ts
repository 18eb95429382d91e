import type { Blobs, PutOptions, StoredBlob } from '@warren/blobs';
import { Refusal } from '@warren/contracts';
import { rejectForNow, Rejection } from '../deliveries/rejection.ts';
import { type Call, headerOf } from './call.ts';

const LARGE_BODY_BYTES = 10 * 1024;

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

  /** The value of `request_s3_url`. */
  async putBodyIfLarge(content: Buffer): Promise<string | null> {
    if (content.length <= LARGE_BODY_BYTES) return null;
    return (await this.put(content, { filename: 'request', contentType: headerOf(this.call, 'content-type') })).url;
  }

  /** Takes what `Intake.accept` returns, keeps the blobs if it starts a run, and else removes them at once. */
  async keepIf(accepting: Promise<'accepted' | 'duplicate'>): Promise<'accepted' | 'duplicate'> {
    try {
      const outcome = await accepting;
      if (outcome === 'accepted') this.urls = [];
      return outcome;
    } catch (error) {
      // A commit whose answer was lost may have started the run all the same.
      if (!(error instanceof Rejection)) this.urls = [];
      throw error;
    } finally {
      await this[Symbol.asyncDispose]();
    }
  }

  /** Never rejects: the sender's answer does not depend on it, and the store logs its own failures. */
  async [Symbol.asyncDispose](): Promise<void> {
    const { organisationId } = this.call.deployment;
    await Promise.allSettled(this.urls.splice(0).map((url) => this.blobs.remove(organisationId, url)));
  }
}
