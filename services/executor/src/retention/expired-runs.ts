import { PRUNING_BATCH } from '@warren/contracts';
import type { EventStore, Pruning } from '@warren/event-store';
import { NIL } from 'uuid';
import { runStream } from '../runs/run-stream.ts';
import { deleteRuns } from './delete-runs.ts';

/** A batch ends with the run that takes it past this. */
const EVENTS_PER_BATCH = 20_000;

/**
 * A child outlasts its parent, which on a retry would start it again if it were gone. A parent waits for its
 * children's period too, so that the family goes together. `OFFSET 0` keeps each look-up a probe of an index.
 */
const HAS_EXPIRED = `run.finished_at < $1
  AND (run.parent_id IS NULL OR NOT EXISTS (SELECT FROM executor.runs WHERE id = run.parent_id OFFSET 0))
  AND NOT EXISTS (
    SELECT FROM executor.runs WHERE parent_id = run.id AND (finished_at IS NULL OR finished_at >= $1) OFFSET 0)`;

interface Position {
  id: string;
  /** As text, which keeps the microseconds. */
  createdAt: string;
}

async function* organisationsWithRuns({ manager }: EventStore): AsyncGenerator<string> {
  for (let last: string = NIL; ;) {
    const [next] = await manager.query<{ id: string }[]>(
      'SELECT organisation_id AS id FROM executor.runs WHERE organisation_id > $1 ORDER BY organisation_id LIMIT 1',
      [last],
    );
    if (!next) return;
    yield (last = next.id);
  }
}

/** Gives nothing once no expired run comes after `after`. */
async function pruneBatch(pruning: Pruning, before: Date, organisationId: string, after: Position) {
  const found = await pruning.manager.query<Position[]>(
    `SELECT id, created_at::text AS "createdAt" FROM executor.runs AS run
     WHERE organisation_id = $2 AND (created_at, id) > ($3, $4) AND created_at < $1 AND ${HAS_EXPIRED}
     ORDER BY created_at, id LIMIT ${PRUNING_BATCH}`,
    [before, organisationId, after.createdAt, after.id],
  );
  const versions = await pruning.claim(
    runStream,
    found.map(({ id }) => id),
  );
  let events = 0;
  const batch = found.filter(({ id }) => {
    const fits = events < EVENTS_PER_BATCH;
    events += versions.get(id) ?? 0;
    return fits;
  });
  const last = batch.at(-1);
  if (!last) return undefined;
  // Again, because a retry may have been committed just before the claim.
  const expired = await pruning.manager.query<{ id: string }[]>(
    `SELECT id FROM executor.runs AS run WHERE id = ANY ($2) AND ${HAS_EXPIRED}`,
    [before, batch.map(({ id }) => id).filter((id) => versions.has(id))],
  );
  return {
    last,
    amounts: await deleteRuns(
      pruning,
      expired.map(({ id }) => id),
    ),
  };
}

/** Prunes the runs that ended before `before`, each organisation's oldest first. */
export async function* pruneExpiredRuns(store: EventStore, before: Date) {
  for await (const organisationId of organisationsWithRuns(store)) {
    for (let after: Position = { id: NIL, createdAt: '-infinity' }; ;) {
      const batch = await store.prune((pruning) => pruneBatch(pruning, before, organisationId, after));
      yield batch?.amounts ?? {};
      if (!batch) break;
      after = batch.last;
    }
  }
}
