import { PRUNING_BATCH, type PrunedRun, Refusal } from '@warren/contracts';
import type { Pruning, Transaction } from '@warren/event-store';
import { type FiringRow, firingOf, firingStream } from '../firings/firing-stream.ts';

type Slot = Pick<FiringRow, 'scheduleId' | 'id'> & { scheduledTime: Date | string };

async function deleteSlots(pruning: Pruning, slots: Slot[]) {
  const events = await pruning.deleteStreams(
    firingStream,
    slots.map(({ id }) => id),
  );
  await pruning.manager.query(
    `WITH firing AS (
       DELETE FROM scheduler.firings
       WHERE (schedule_id, scheduled_time, id) IN (SELECT * FROM unnest($1::uuid[], $2::timestamptz[], $3::uuid[]))
       RETURNING *)
     INSERT INTO scheduler.pruned_slots AS latest
     SELECT schedule_id, max(scheduled_time) FROM firing WHERE fired_at IS NOT NULL AND source <> 'manual' GROUP BY 1
     ON CONFLICT (schedule_id) DO UPDATE SET scheduled_time = greatest(latest.scheduled_time, excluded.scheduled_time)`,
    (['scheduleId', 'scheduledTime', 'id'] as const).map((field) => slots.map((slot) => slot[field])),
  );
  return { firings: slots.length, events };
}

/** Nothing appends to the stream of a slot that has fired, so the claim leaves out only runs of other triggers. */
export async function pruneFired(pruning: Pruning, runs: PrunedRun[]) {
  const stored = await pruning.claim(
    firingStream,
    runs.map(({ runId }) => runId),
  );
  const slots: Slot[] = [];
  for (const { runId: id, firedAt } of runs.filter(({ runId }) => stored.has(runId))) {
    const { state } = await pruning.load(firingStream, id);
    if (state && firingOf(state)?.firedAt === firedAt) slots.push({ ...state, id });
  }
  return deleteSlots(pruning, slots);
}

/** A backfill, which alone could fire one of them, does not run during pruning. */
export async function pruneMissed(pruning: Pruning, before: Date) {
  const missed = await pruning.manager.query<Slot[]>(
    `SELECT schedule_id AS "scheduleId", scheduled_time AS "scheduledTime", id FROM scheduler.firings
     WHERE fired_at IS NULL AND scheduled_time < $1 ORDER BY scheduled_time LIMIT ${PRUNING_BATCH}`,
    [before],
  );
  return deleteSlots(pruning, missed);
}

/** Without its stream, a slot that has fired looks like one that never did. */
export async function requireRemembered(transaction: Transaction, scheduleId: string, slots: number[]): Promise<void> {
  await transaction.excludePruning();
  const [pruned] = await transaction.manager.query<{ through: Date }[]>(
    'SELECT scheduled_time AS through FROM scheduler.pruned_slots WHERE schedule_id = $1',
    [scheduleId],
  );
  if (!pruned || slots.every((slot) => slot > pruned.through.getTime())) return;
  throw new Refusal(
    'Conflict',
    `The firings up to ${pruned.through.toISOString()} were pruned, so a slot could fire twice. Begin after that.`,
  );
}
