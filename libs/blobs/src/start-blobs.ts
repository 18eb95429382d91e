import { locateApi, type ServiceName } from '@warren/contracts';
import { type EventStore, repeat } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { type BlobLogger, Blobs, type Places } from './blobs.ts';
import type { Place } from './reference.ts';
import type { S3Settings } from './settings.ts';
import { ChunkTable } from './stores/chunk-table.ts';
import { ChunkedReader } from './stores/chunked-reader.ts';
import { Folder } from './stores/folder.ts';
import { remoteChunks, serveChunks } from './stores/remote-chunks.ts';
import type { BlobReader } from './stores/store.ts';

const TIDY_EVERY_MS = 60 * 60_000;

export interface BlobOptions {
  service: ServiceName;
  bus: Bus;
  logger: BlobLogger;
  /** The service's own schema, made with `withBlobTables`. */
  database?: { store: EventStore; schema: string };
  /** It is written to only if every service is sure to see it. */
  folder?: { path: string; isSeenByAll: boolean };
  s3?: S3Settings;
  publicUrl?: string;
  /** Where this process listens. */
  ownUrl: string;
}

function defaultOriginOf({ publicUrl, ownUrl, bus }: BlobOptions): Places['defaultOrigin'] {
  let known = publicUrl;
  return async () => {
    known ??= (await bus.call(locateApi, {}, { timeoutMs: 1000 }).catch(() => undefined))?.url;
    return known ?? ownUrl;
  };
}

/** New blobs go to S3, else to the folder, else to the service's own schema. Old ones are read where they are. */
export async function startBlobs(options: BlobOptions, cleanup: AsyncDisposableStack): Promise<Blobs> {
  const { service, bus, logger, database } = options;
  // The SDK is large, so only those who use it load it.
  const bucket = options.s3 && cleanup.use(new (await import('./stores/bucket.ts')).Bucket(options.s3));
  const folder = options.folder && new Folder(options.folder.path);
  const table = database && new ChunkTable(database.store.manager, database.schema);
  if (table) await serveChunks(bus, service, table);

  function readerOf(place: Place): BlobReader | undefined {
    if (place === 's3') return bucket;
    if (place === 'folder') return folder;
    if (place === service) return table && new ChunkedReader(table);
    return place === 'api' ? undefined : new ChunkedReader(remoteChunks(bus, place));
  }

  function target(): Places['target'] {
    if (bucket) return { place: 's3', writer: bucket };
    if (folder && options.folder?.isSeenByAll) return { place: 'folder', writer: folder };
    return table && { place: service, writer: table };
  }

  const tidying = repeat(
    TIDY_EVERY_MS,
    () => Promise.all([folder?.dropUnfinished(), table?.dropUnfinished()]),
    (err) => logger.warn({ err }, 'Could not drop unfinished blobs'),
  );
  cleanup.defer(() => tidying.stop());
  return new Blobs({ target: target(), readerOf, defaultOrigin: defaultOriginOf(options) }, logger);
}
