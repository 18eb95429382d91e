import {
  DRAFT_VERSION,
  idSchema,
  instantSchema,
  type ListedRun,
  listedRunSchema,
  type listRuns,
  type Page,
  parseJson,
} from '@warren/contracts';
import { readCursor, toPage } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Any, type EntityManager, Not } from 'typeorm';
import { z } from 'zod';
import type { Versions } from '../workflows/versions.ts';
import { workflowRows } from '../workflows/workflow-stream.ts';
import { type RunRow, runRows } from './run-stream.ts';
import { summaryOfRow } from './run-views.ts';

const failureSchema = listedRunSchema.pick({ error: true });

/** A failed run's last event says why. It is read here so that no run's row pays for the text. */
async function errorsOf(manager: EntityManager, rows: RunRow[]): Promise<Map<string, ListedRun['error']>> {
  const ids = rows.filter(({ status }) => status === 'failed').map(({ id }) => id);
  if (ids.length === 0) return new Map();
  const ends = await manager.query<{ id: string; data: string }[]>(
    `SELECT run.id, last.data FROM unnest($1::uuid[]) AS run (id), LATERAL (
       SELECT type, data FROM executor.events WHERE stream_type = 'run' AND stream_id = run.id ORDER BY version DESC LIMIT 1
     ) AS last WHERE last.type = 'RunFailed'`,
    [ids],
  );
  return new Map(ends.map(({ id, data }) => [id, failureSchema.parse(parseJson(data)).error]));
}

/** A draft has no row, so its file names it. */
async function namesOf(manager: EntityManager, versions: Versions, rows: RunRow[]): Promise<Map<string, string>> {
  const where = { id: Any([...new Set(rows.map(({ workflowId }) => workflowId))]) };
  const workflows = await manager.find(workflowRows, { where, select: { id: true, name: true } });
  const names = new Map(workflows.map(({ id, name }) => [id, name]));
  for (const { workflowId, workflowVersion } of rows) {
    if (!names.has(workflowId)) names.set(workflowId, (await versions.get(workflowId, workflowVersion)).name);
  }
  return names;
}

/** Newest first. */
export async function findRuns(
  manager: EntityManager,
  versions: Versions,
  request: RequestOf<typeof listRuns>,
): Promise<Page<ListedRun>> {
  const { actor, workflow, status, kind, from, to, limit, cursor } = request;
  const [createdAt, id] = readCursor(z.tuple([instantSchema, idSchema]), cursor) ?? [];
  const query = manager
    .createQueryBuilder(runRows, 'run')
    .where({
      organisationId: actor.organisationId,
      ...(workflow && { workflowId: workflow }),
      ...(status && { status }),
      workflowVersion: kind === 'test' ? DRAFT_VERSION : Not(DRAFT_VERSION),
    })
    .orderBy({ 'run.createdAt': 'DESC', 'run.id': 'DESC' })
    .limit(limit + 1);
  if (from) query.andWhere('run.created_at >= :from', { from: new Date(from) });
  if (to) query.andWhere('run.created_at < :to', { to: new Date(to) });
  if (createdAt) query.andWhere('(run.created_at, run.id) < (:createdAt, :id)', { createdAt: new Date(createdAt), id });
  const rows = await query.getMany();
  const [names, errors] = await Promise.all([namesOf(manager, versions, rows), errorsOf(manager, rows)]);
  return toPage(rows, limit, {
    item: (row) => ({
      ...summaryOfRow(row),
      workflowName: names.get(row.workflowId) ?? '',
      error: errors.get(row.id) ?? null,
    }),
    sortKey: (row) => [row.createdAt, row.id],
  });
}
