import { BLOBS_PATH, type ReleasedBlob } from '@warren/contracts';
import { defineTable, putRow, type RowChange, sqlMigration } from '@warren/event-store';
import { placeSchema } from './reference.ts';

const PATH_PATTERN = `${BLOBS_PATH}/(?:${placeSchema.options.join('|')})_[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}`;
const PATHS = new RegExp(PATH_PATTERN, 'g');

/** A read model of which streams name which blobs. A blob stays for as long as one does. */
export const blobUses = defineTable<ReleasedBlob & { streamId: string }>('blob_uses', {
  streamId: { type: 'uuid', primary: true },
  path: { type: 'text', primary: true },
  organisationId: { type: 'uuid' },
});

/** The first event of a stream of this type must name its organisation before any text of a user. */
export const blobUsesMigration = (streamType: string) =>
  sqlMigration(
    'BlobUses',
    '2026-12-20T02:00Z',
    `
    CREATE TABLE blob_uses (
      stream_id uuid NOT NULL,
      path text COLLATE "C" NOT NULL,
      organisation_id uuid NOT NULL,
      PRIMARY KEY (stream_id, path)
    );
    CREATE INDEX blob_uses_by_blob ON blob_uses (path, organisation_id);

    INSERT INTO blob_uses
    SELECT stream_id, path, substring(origin.data FROM '"organisationId":"([0-9a-f-]{36})"')::uuid
    FROM (
      SELECT DISTINCT stream_id, (regexp_matches(data,
        '/api/v1/blobs/(?:s3|folder|config|executor|trigger-ingress|scheduler|ai-gateway|api)_[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}',
        'g'))[1] AS path
      FROM events WHERE stream_type = '${streamType}' AND strpos(data, '/api/v1/blobs/') > 0
    ) AS named JOIN events AS origin USING (stream_id)
    WHERE origin.stream_type = '${streamType}' AND origin.version = 1;
    `,
  );

// Every append passes through here, so it allocates nothing for a value that names no blob.
function collectPaths(value: unknown, paths: Set<string>): void {
  if (typeof value === 'string') {
    if (value.includes(BLOBS_PATH)) for (const [path] of value.matchAll(PATHS)) paths.add(path);
  } else if (Array.isArray(value)) {
    for (const item of value) collectPaths(item, paths);
  } else if (typeof value === 'object' && value !== null) {
    for (const key in value) {
      collectPaths(key, paths);
      collectPaths((value as Record<string, unknown>)[key], paths);
    }
  }
}

/** A row for each blob whose URL is anywhere in `events`, also inside a longer text. */
export function projectBlobUses(streamId: string, organisationId: string, events: object[]): RowChange[] {
  const paths = new Set<string>();
  collectPaths(events, paths);
  return Array.from(paths, (path) => putRow(blobUses, { streamId, path, organisationId }));
}
