import { randomUUID } from 'node:crypto';
import type { S3Settings } from './settings.ts';

/** Asks for a blob that is not there, and so rejects only if the bucket cannot be read. */
export async function probeBucket(settings: S3Settings): Promise<void> {
  using bucket = new (await import('./stores/bucket.ts')).Bucket(settings);
  await bucket.open({ organisationId: randomUUID(), id: randomUUID() });
}
