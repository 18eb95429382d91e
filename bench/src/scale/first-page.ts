import { median } from '../rounds.ts';
import type { History } from './history.ts';

const PAGE = 50;
const REQUESTS = 100;

export interface Filter {
  name: string;
  byWorkflow?: boolean;
  status?: string;
}

export const filters: Filter[] = [
  { name: 'unfiltered' },
  { name: 'by workflow', byWorkflow: true },
  { name: 'by status', status: 'failed' },
  { name: 'by both', byWorkflow: true, status: 'succeeded' },
];

/** The median time of a request, in milliseconds. Each reply must list the newest of the stored runs that match. */
export async function timeFirstPage({ stack, client, minorWorkflowId }: History, { byWorkflow, status }: Filter) {
  const workflow = byWorkflow ? minorWorkflowId : undefined;
  const { rows } = await client.query<{ id: string }>(
    `SELECT id FROM executor.runs WHERE ($1::uuid IS NULL OR workflow_id = $1) AND ($2::text IS NULL OR status = $2)
     ORDER BY created_at DESC, id DESC LIMIT ${PAGE}`,
    [workflow, status],
  );
  const idsOf = (runs: { id: string }[] = []) => runs.map(({ id }) => id).join();
  const query = new URLSearchParams({ limit: String(PAGE), ...(workflow && { workflow }), ...(status && { status }) });
  const path = `/runs?${query.toString()}`;
  const times = await Array.fromAsync({ length: REQUESTS }, async () => {
    const startedAt = performance.now();
    const { body, text } = await stack.api<{ items?: { id: string }[] }>('GET', path);
    const took = performance.now() - startedAt;
    if (rows.length === 0 || idsOf(body.items) !== idsOf(rows))
      throw new Error(`${path} is wrong: ${text.slice(0, 200)}`);
    return took;
  });
  return median(times);
}
