export { BlobTooLarge } from './blob-too-large.ts';
export { Blobs, type PutOptions, type StoredBlob } from './blobs.ts';
export { type BlobOptions, startBlobs } from './start-blobs.ts';
export { isBlobUrl, type Place, placeSchema } from './reference.ts';
export { probeBucket } from './probe-bucket.ts';
export { type S3Settings, s3SettingsSchema } from './settings.ts';
export { withBlobTables } from './stores/chunk-table.ts';
export type { OpenBlob } from './stores/store.ts';
export { blobUses, blobUsesMigration, projectBlobUses } from './uses.ts';
