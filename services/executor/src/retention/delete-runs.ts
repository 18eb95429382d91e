import { DRAFT_VERSION } from '@warren/contracts';
import type { Pruning } from '@warren/event-store';
import { approvalStream } from '../approvals/approval-stream.ts';
import { runStream } from '../runs/run-stream.ts';
import { versionIdOf, versionStream } from '../workflows/versions.ts';

async function deleteApprovals(pruning: Pruning, runIds: string[]): Promise<number> {
  const approvals = await pruning.manager.query<{ id: string }[]>(
    `WITH approval AS (DELETE FROM executor.run_approvals WHERE run_id = ANY ($1) RETURNING id),
       still_open AS (DELETE FROM executor.open_approvals WHERE id = ANY (ARRAY(SELECT id FROM approval)))
     SELECT id FROM approval`,
    [runIds],
  );
  return pruning.deleteStreams(
    approvalStream,
    approvals.map(({ id }) => id),
  );
}

/** A draft's file goes with its last run. */
async function deleteDrafts(pruning: Pruning, workflowIds: string[]): Promise<number> {
  const unused = await pruning.manager.query<{ id: string }[]>(
    `SELECT id FROM unnest($1::uuid[]) AS draft (id)
     WHERE NOT EXISTS (SELECT FROM executor.runs WHERE workflow_id = draft.id OFFSET 0)`,
    [workflowIds],
  );
  return pruning.deleteStreams(
    versionStream,
    unused.map(({ id }) => versionIdOf(id, DRAFT_VERSION)),
  );
}

/** Deletes all that the executor has of runs that are claimed, and notes what the other services must forget. */
export async function deleteRuns(pruning: Pruning, ids: string[]): Promise<{ runs: number; events: number }> {
  let events = (await pruning.deleteStreams(runStream, ids)) + (await deleteApprovals(pruning, ids));
  const drafts = await pruning.manager.query<{ id: string }[]>(
    `WITH run AS (DELETE FROM executor.runs WHERE id = ANY ($1) RETURNING id, workflow_id, workflow_version, created_at),
       job AS (DELETE FROM executor.worker_jobs WHERE run_id = ANY ($1)),
       blob AS (DELETE FROM executor.blob_uses WHERE stream_id = ANY ($1) RETURNING path, organisation_id),
       released AS (INSERT INTO executor.released_blobs SELECT * FROM blob ON CONFLICT DO NOTHING),
       noted AS (
         INSERT INTO executor.pruned_runs SELECT id, workflow_id, created_at FROM run
         ON CONFLICT (id) DO UPDATE SET created_at = excluded.created_at),
       marked AS (
         INSERT INTO executor.pruned_through AS mark (created_at) SELECT max(created_at) FROM run HAVING count(*) > 0
         ON CONFLICT (is_only_row) DO UPDATE SET created_at = greatest(mark.created_at, excluded.created_at))
     SELECT DISTINCT workflow_id AS id FROM run WHERE workflow_version = ${DRAFT_VERSION}`,
    [ids],
  );
  events += await deleteDrafts(
    pruning,
    drafts.map(({ id }) => id),
  );
  return { runs: ids.length, events };
}
