import path from 'node:path';
import { type BlobOptions, type Blobs, s3SettingsSchema, startBlobs } from '@warren/blobs';
import { readSettings } from '../settings.ts';
import type { ServiceContext } from './definition.ts';

/** A service's blob store, as the process's settings describe it. */
export function openBlobs(
  service: Pick<BlobOptions, 'service' | 'bus' | 'logger' | 'database'>,
  { env, settings, url }: ServiceContext,
  cleanup: AsyncDisposableStack,
): Promise<Blobs> {
  const { WARREN_DATA_DIR: dataDir, WARREN_PUBLIC_URL: publicUrl, AMQP_URL: broker } = settings;
  // Through a broker, processes on other machines may take part.
  const folder = dataDir === undefined ? undefined : { path: path.resolve(dataDir, 'blobs'), isSeenByAll: !broker };
  return startBlobs({ ...service, folder, s3: readSettings(s3SettingsSchema, env), publicUrl, ownUrl: url }, cleanup);
}
