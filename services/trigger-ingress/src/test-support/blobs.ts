import { buffer } from 'node:stream/consumers';
import { Blobs } from '@warren/blobs';

/** A blob with its bytes, as a later node would read it. */
export async function readBlob(platform, url) {
  const blobs = platform.replicas[0].appOf('trigger-ingress').get(Blobs);
  const { stream, ...blob } = await blobs.open(platform.organisationId, url);
  return { ...blob, bytes: await buffer(stream) };
}

export const countBlobs = async (platform) => (await platform.database.query('SELECT FROM ingress.blobs')).length;
