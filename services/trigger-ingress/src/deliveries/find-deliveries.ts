import { type Delivery, deliveryOutcomes, idSchema, instantSchema, type Page, type PageQuery } from '@warren/contracts';
import { readCursor, toPage } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { z } from 'zod';

const cursorSchema = z.tuple([instantSchema, idSchema]);
const BEFORE_THE_FIRST = ['infinity', 'ffffffff-ffff-ffff-ffff-ffffffffffff'];

export interface DeliveryQuery extends PageQuery {
  workflowId: string;
  outcomes?: readonly Delivery['outcome'][];
}

/** The owner's delivery log, newest first. */
export async function findDeliveries(manager: EntityManager, query: DeliveryQuery): Promise<Page<Delivery>> {
  const { workflowId, outcomes = deliveryOutcomes, limit, cursor } = query;
  const [receivedAt, id] = readCursor(cursorSchema, cursor) ?? BEFORE_THE_FIRST;
  const rows = await manager.query<(Omit<Delivery, 'receivedAt'> & { receivedAt: Date })[]>(
    `SELECT id, workflow_id AS "workflowId", received_at AS "receivedAt", outcome, reason, run_id AS "runId",
            event_type AS "eventType", client_address AS "clientAddress", is_replayable AS "isReplayable",
            CASE WHEN replay_of IS NOT NULL THEN json_build_object('of', replay_of, 'by', replayed_by) END AS replay
     FROM (
       (SELECT run_id AS id, workflow_id, received_at, 'accepted' AS outcome, NULL AS reason, run_id, event_type, client_address,
               true AS is_replayable, replay_of, replayed_by
        FROM ingress.accepted_deliveries
        WHERE workflow_id = $1 AND 'accepted' = ANY ($2) AND (received_at, run_id) < ($3, $4)
        ORDER BY received_at DESC, id DESC LIMIT $5)
       UNION ALL
       SELECT id, workflow_id, received_at, outcome, reason, run_id, event_type, client_address,
              kept_run_id IS NOT NULL, NULL, NULL
       FROM ingress.unaccepted_deliveries
       WHERE workflow_id = $1 AND outcome = ANY ($2) AND (received_at, id) < ($3, $4)
     ) AS delivery ORDER BY received_at DESC, id DESC LIMIT $5`,
    [workflowId, outcomes, receivedAt, id, limit + 1],
  );
  return toPage(rows, limit, {
    item: (row) => ({ ...row, receivedAt: row.receivedAt.toISOString() }),
    sortKey: (row) => [row.receivedAt, row.id],
  });
}

export interface LatestDeliveries {
  lastSuccessAt: string | null;
  lastRefusal: { at: string; message: string } | null;
}

/** By workflow. One that was accepted, a duplicate or ignored is a success. A replay says nothing of the trigger. */
export async function findLatestDeliveries(
  manager: EntityManager,
  workflowIds: string[],
): Promise<Map<string, LatestDeliveries>> {
  const rows = await manager.query<{ id: string; success: Date | null; refusal: Date | null; reason: string }[]>(
    `SELECT workflow.id, refused.received_at AS refusal, refused.reason, greatest(
       (SELECT max(received_at) FROM ingress.accepted_deliveries WHERE workflow_id = workflow.id AND replay_of IS NULL),
       (SELECT received_at FROM ingress.pruned_successes WHERE workflow_id = workflow.id),
       (SELECT max(received_at) FROM ingress.unaccepted_deliveries WHERE workflow_id = workflow.id AND outcome <> 'refused')
     ) AS success
     FROM unnest($1::uuid[]) AS workflow (id) LEFT JOIN LATERAL (
       SELECT received_at, reason FROM ingress.unaccepted_deliveries
       WHERE workflow_id = workflow.id AND outcome = 'refused' ORDER BY received_at DESC, id DESC LIMIT 1
     ) AS refused ON true`,
    [workflowIds],
  );
  return new Map(
    rows.map(({ id, success, refusal, reason }) => [
      id,
      {
        lastSuccessAt: success?.toISOString() ?? null,
        lastRefusal: refusal && { at: refusal.toISOString(), message: reason },
      },
    ]),
  );
}
