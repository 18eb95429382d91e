import { PRUNING_BATCH, type PrunedRun } from '@warren/contracts';
import type { Pruning } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { deliveryStream } from '../deliveries/delivery-stream.ts';

const IS_OF_RUNS =
  '(workflow_id, received_at, run_id) IN (SELECT * FROM unnest($1::uuid[], $2::timestamptz[], $3::uuid[]))';

const keysOf = (runs: PrunedRun[]) =>
  (['workflowId', 'firedAt', 'runId'] as const).map((field) => runs.map((run) => run[field]));

/** The ids of the deliveries that started these runs. Many a run has none. */
export async function deliveriesOf(manager: EntityManager, runs: PrunedRun[]): Promise<string[]> {
  const query = `SELECT run_id AS id FROM ingress.accepted_deliveries WHERE ${IS_OF_RUNS}`;
  return (await manager.query<{ id: string }[]>(query, keysOf(runs))).map(({ id }) => id);
}

/** Keeps a delivery that is being replayed, and a submission whose mail is still to be sent. */
export async function pruneDeliveries(pruning: Pruning, runs: PrunedRun[]) {
  const { manager } = pruning;
  const stored = await deliveriesOf(manager, runs);
  const gone = await pruning.claim(deliveryStream, stored);
  const unsent = await manager.query<{ id: string }[]>(
    'SELECT run_id AS id FROM ingress.form_notifications WHERE run_id = ANY ($1)',
    [stored],
  );
  for (const { id } of unsent) gone.delete(id);
  const events = await pruning.deleteStreams(deliveryStream, [...gone.keys()]);
  await manager.query(
    `WITH delivery AS (DELETE FROM ingress.accepted_deliveries WHERE ${IS_OF_RUNS} RETURNING *),
       blob AS (DELETE FROM ingress.blob_uses WHERE stream_id = ANY ($3)),
       turn AS (DELETE FROM ingress.chat_turns WHERE run_id = ANY ($3))
     INSERT INTO ingress.pruned_successes AS newest
     SELECT workflow_id, max(received_at) FROM delivery WHERE replay_of IS NULL GROUP BY workflow_id
     ON CONFLICT (workflow_id) DO UPDATE SET received_at = greatest(newest.received_at, excluded.received_at)`,
    keysOf(runs.filter(({ runId }) => gone.has(runId))),
  );
  return { kept: stored.filter((id) => !gone.has(id)), amounts: { deliveries: gone.size, events } };
}

/** The entries themselves stay, since they are few and a trigger's health rests on them. */
export async function* pruneRefusedInputs(manager: EntityManager, before: Date) {
  for (let count = PRUNING_BATCH; count === PRUNING_BATCH;) {
    [, count] = await manager.query<[unknown, number]>(
      `UPDATE ingress.unaccepted_deliveries SET kept_run_id = NULL, kept_input = NULL
       WHERE (workflow_id, received_at, id) IN (
         SELECT workflow_id, received_at, id FROM ingress.unaccepted_deliveries
         WHERE kept_input IS NOT NULL AND received_at < $1 LIMIT ${PRUNING_BATCH} FOR UPDATE SKIP LOCKED)`,
      [before],
    );
    yield { refused_inputs: count };
  }
}
