import type { Readable } from 'node:stream';
import { NoSuchKey, S3 } from '@aws-sdk/client-s3';
import type { BlobLabel } from '@warren/contracts';
import { labelOf } from '../label.ts';
import type { S3Settings } from '../settings.ts';
import { inChunks } from './in-chunks.ts';
import type { BlobReader, BlobWriter, Key, OpenBlob } from './store.ts';

/** The least that S3 takes. It is all that an upload holds in memory. */
const PART_BYTES = 5 * 1024 * 1024;

interface ObjectName {
  Bucket: string;
  Key: string;
}

/** Blobs in S3, or in a server that speaks its protocol. */
export class Bucket implements BlobReader, BlobWriter, Disposable {
  private readonly client: S3;

  constructor(private readonly settings: S3Settings) {
    const { region, endpoint, forcePathStyle, credentials } = settings;
    this.client = new S3({
      ...{ region, endpoint, forcePathStyle, credentials },
      followRegionRedirects: true,
      // Many compatible servers refuse the checksums that the SDK would add. The signature covers the bytes anyway.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      // A download holds its socket for as long as its reader takes, so a cap would let slow readers block uploads.
      requestHandler: {
        connectionTimeout: 3000,
        socketTimeout: 30_000,
        httpAgent: { maxSockets: Infinity },
        httpsAgent: { maxSockets: Infinity },
      },
    });
  }

  /** Not the SDK's `Upload`, which copies each part into a new buffer and so takes several times the memory. */
  async write(key: Key, { filename, contentType }: BlobLabel, bytes: AsyncIterable<Uint8Array>): Promise<void> {
    const name = this.nameOf(key);
    const labelled = {
      ...name,
      ContentType: contentType,
      Metadata: { filename: Buffer.from(filename).toString('base64') },
    };
    const Parts: { PartNumber: number; ETag?: string }[] = [];
    let UploadId: string | undefined;
    try {
      for await (const Body of inChunks(bytes, PART_BYTES)) {
        if (Parts.length === 0 && Body.length < PART_BYTES) {
          await this.client.putObject({ ...labelled, Body });
        } else if (Body.length > 0) {
          UploadId ??= (await this.client.createMultipartUpload(labelled)).UploadId;
          const PartNumber = Parts.length + 1;
          const { ETag } = await this.client.uploadPart({ ...name, UploadId, PartNumber, Body });
          Parts.push({ PartNumber, ETag });
        }
      }
      if (UploadId) await this.client.completeMultipartUpload({ ...name, UploadId, MultipartUpload: { Parts } });
    } catch (error) {
      if (UploadId) await this.client.abortMultipartUpload({ ...name, UploadId }).catch(() => undefined);
      throw error;
    }
  }

  async open(key: Key): Promise<OpenBlob | undefined> {
    try {
      const { Body, ContentLength = 0, ContentType, Metadata } = await this.client.getObject(this.nameOf(key));
      const filename = Buffer.from(Metadata?.filename ?? '', 'base64').toString();
      return { ...labelOf({ filename, contentType: ContentType }), size: ContentLength, stream: Body as Readable };
    } catch (error) {
      if (error instanceof NoSuchKey) return undefined;
      throw error;
    }
  }

  async remove(key: Key): Promise<void> {
    await this.client.deleteObject(this.nameOf(key));
  }

  [Symbol.dispose](): void {
    this.client.destroy();
  }

  private nameOf({ organisationId, id, path = `${organisationId}/${id}` }: Key): ObjectName {
    return { Bucket: this.settings.bucket, Key: this.settings.prefix + path };
  }
}
