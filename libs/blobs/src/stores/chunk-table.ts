import type { BlobKey, BlobLabel } from '@warren/contracts';
import { sqlMigration, type Storage } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import type { Chunk, ChunkSource } from './chunked-reader.ts';
import { inChunks } from './in-chunks.ts';
import { ABANDONED_AFTER_MS, type BlobWriter } from './store.ts';

const CHUNK_BYTES = 256 * 1024;

const migration = sqlMigration(
  'Blobs',
  '2026-12-10T00:00Z',
  `
  CREATE TABLE blobs (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    filename text NOT NULL,
    content_type text NOT NULL,
    size bigint,
    written_at timestamptz NOT NULL DEFAULT now()
  );
  CREATE INDEX unfinished_blobs ON blobs (written_at) WHERE size IS NULL;

  CREATE TABLE blob_chunks (
    blob_id uuid NOT NULL REFERENCES blobs ON DELETE CASCADE,
    position integer NOT NULL,
    bytes bytea NOT NULL,
    PRIMARY KEY (blob_id, position)
  );
  ALTER TABLE blob_chunks ALTER bytes SET STORAGE EXTERNAL;
  `,
);

export const withBlobTables = (storage: Storage): Storage => ({
  ...storage,
  migrations: [...storage.migrations, migration],
});

/**
 * Blobs in a service's own schema. Each chunk is a commit of its own, so that a slow sender holds no connection.
 * The last one sets the size, and until then the blob cannot be read.
 */
export class ChunkTable implements BlobWriter, ChunkSource {
  private readonly blobs: string;
  private readonly chunks: string;

  constructor(
    private readonly manager: EntityManager,
    schema: string,
  ) {
    this.blobs = `"${schema}".blobs`;
    this.chunks = `"${schema}".blob_chunks`;
  }

  async write(key: BlobKey, { filename, contentType }: BlobLabel, bytes: AsyncIterable<Uint8Array>): Promise<void> {
    let position = 0;
    try {
      for await (const chunk of inChunks(bytes, CHUNK_BYTES)) {
        const size = chunk.length < CHUNK_BYTES ? position * CHUNK_BYTES + chunk.length : null;
        await this.manager.query(
          `WITH blob AS (
             INSERT INTO ${this.blobs} (id, organisation_id, filename, content_type, size) VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (id) DO UPDATE SET size = excluded.size, written_at = now())
           INSERT INTO ${this.chunks} (blob_id, position, bytes) VALUES ($1, $6, $7)`,
          [key.id, key.organisationId, filename, contentType, size, position++, chunk],
        );
      }
    } catch (error) {
      // If the database is away, `dropUnfinished` does it later.
      await this.remove(key).catch(() => undefined);
      throw error;
    }
  }

  async read({ organisationId, id }: BlobKey, position: number): Promise<Chunk | undefined> {
    const [chunk] = await this.manager.query<Chunk[]>(
      `SELECT filename, content_type AS "contentType", size::float8, bytes
       FROM ${this.blobs} JOIN ${this.chunks} ON blob_id = id
       WHERE id = $1 AND organisation_id = $2 AND position = $3 AND size IS NOT NULL`,
      [id, organisationId, position],
    );
    return chunk;
  }

  async remove({ organisationId, id }: BlobKey): Promise<void> {
    await this.manager.query(`DELETE FROM ${this.blobs} WHERE id = $1 AND organisation_id = $2`, [id, organisationId]);
  }

  async dropUnfinished(): Promise<void> {
    await this.manager.query(
      `DELETE FROM ${this.blobs} WHERE size IS NULL AND written_at < now() - make_interval(secs => $1)`,
      [ABANDONED_AFTER_MS / 1000],
    );
  }
}
