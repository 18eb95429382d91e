import { DRAFT_VERSION, type getRunFigures, invalidInput, type RunFigures, type RunTally } from '@warren/contracts';
import type { RequestOf } from '@warren/messaging';
import type { EntityManager } from 'typeorm';

const DAY_MS = 86_400_000;
const NO_RUNS: RunTally = { runs: 0, succeeded: 0, failed: 0, cancelled: 0, medianMs: null, p95Ms: null };

interface Row extends Omit<RunTally, 'medianMs' | 'p95Ms'> {
  bucket: number | null;
  workflowId: string | null;
  workflowName: string;
  lastRunAt: Date;
  durations: [median: number, p95: number] | null;
}

// One pass over the period gives all three groupings. `date_part` computes in floats, and `extract` in slow numerics.
const TALLIES = `
  SELECT tally.*, workflow.name AS "workflowName" FROM (
    SELECT bucket, workflow_id AS "workflowId", max(created_at) AS "lastRunAt", count(*)::int AS runs,
           count(*) FILTER (WHERE status = 'succeeded')::int AS succeeded,
           count(*) FILTER (WHERE status = 'failed')::int AS failed,
           count(*) FILTER (WHERE status = 'cancelled')::int AS cancelled,
           percentile_disc(ARRAY[0.5, 0.95]) WITHIN GROUP (ORDER BY ms) FILTER (WHERE status IN ('succeeded', 'failed')) AS durations
    FROM (
      SELECT workflow_id, status, created_at,
             floor(round(date_part('epoch', created_at - $2) * 1000) * $5 / $6)::int AS bucket,
             round(date_part('epoch', finished_at - created_at) * 1000) AS ms
      FROM executor.runs
      WHERE organisation_id = $1 AND created_at >= $2 AND created_at < $3 AND ($4::uuid IS NULL OR workflow_id = $4)
        AND workflow_version <> ${DRAFT_VERSION}
    ) AS run GROUP BY GROUPING SETS ((), bucket, workflow_id)
  ) AS tally LEFT JOIN executor.workflows AS workflow ON workflow.id = tally."workflowId"
  ORDER BY runs DESC, workflow.name`;

function tallyOf(row: Row | undefined): RunTally {
  if (!row) return NO_RUNS;
  const { runs, succeeded, failed, cancelled, durations } = row;
  return { runs, succeeded, failed, cancelled, medianMs: durations?.[0] ?? null, p95Ms: durations?.[1] ?? null };
}

export async function findRunFigures(
  manager: EntityManager,
  { actor, workflow, buckets, ...period }: RequestOf<typeof getRunFigures>,
): Promise<RunFigures> {
  const to = new Date(period.to ?? Date.now());
  const from = new Date(period.from ?? to.getTime() - DAY_MS);
  const lengthMs = to.getTime() - from.getTime();
  if (lengthMs <= 0) throw invalidInput([{ field: 'from', message: 'Must be before `to`, which is now by default.' }]);
  const rows = await manager.query<Row[]>(TALLIES, [actor.organisationId, from, to, workflow, buckets, lengthMs]);
  const byBucket = new Map(rows.map((row) => [row.bucket, row]));
  return {
    from: from.toISOString(),
    to: to.toISOString(),
    total: tallyOf(rows.find(({ bucket, workflowId }) => bucket === null && workflowId === null)),
    buckets: Array.from({ length: buckets }, (_, at) => ({
      start: new Date(from.getTime() + Math.ceil((at * lengthMs) / buckets)).toISOString(),
      ...tallyOf(byBucket.get(at)),
    })),
    workflows: rows.flatMap((row) => {
      const { workflowId, workflowName, lastRunAt } = row;
      return workflowId ? [{ workflowId, workflowName, lastRunAt: lastRunAt.toISOString(), ...tallyOf(row) }] : [];
    }),
  };
}
