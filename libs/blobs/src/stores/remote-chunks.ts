import { readBlobChunk, removeBlob, type ServiceName } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import type { ChunkSource } from './chunked-reader.ts';

/** Few at once, so that downloads leave the service most of its database connections. */
const SERVED_AT_ONCE = { concurrency: 4 };

/** Lets the other services read what `writer` keeps in its own schema. */
export async function serveChunks(bus: Bus, writer: ServiceName, source: ChunkSource): Promise<void> {
  await bus.handle(
    readBlobChunk(writer),
    async ({ position, ...key }) => {
      const found = await source.read(key, position);
      if (!found) return { chunk: null };
      const { bytes, ...blob } = found;
      return { chunk: { ...blob, base64: bytes.toString('base64') } };
    },
    SERVED_AT_ONCE,
  );
  await bus.handle(
    removeBlob(writer),
    async (key) => {
      await source.remove(key);
      return {};
    },
    SERVED_AT_ONCE,
  );
}

export function remoteChunks(bus: Bus, writer: ServiceName): ChunkSource {
  const reading = readBlobChunk(writer);
  return {
    async read(key, position) {
      const { chunk } = await bus.call(reading, { ...key, position });
      if (!chunk) return undefined;
      const { base64, ...blob } = chunk;
      return { ...blob, bytes: Buffer.from(base64, 'base64') };
    },
    async remove(key) {
      await bus.call(removeBlob(writer), key);
    },
  };
}
