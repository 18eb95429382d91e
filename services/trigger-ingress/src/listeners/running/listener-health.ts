import type { Deployment, TriggerHealth } from '@warren/contracts';
import type { EntityManager } from 'typeorm';

interface Row {
  workflowId: string;
  revision: number;
  aliveUntil: Date;
  isAbandoned: boolean;
  isWorking: boolean;
  failures: number;
  lastSuccessAt: Date | null;
  lastErrorAt: Date | null;
  lastError: string;
}

function healthOf({ state, revision }: Deployment, row: Row | undefined): TriggerHealth {
  const past = {
    lastSuccessAt: row?.lastSuccessAt?.toISOString() ?? null,
    lastError: row?.lastErrorAt ? { at: row.lastErrorAt.toISOString(), message: row.lastError } : null,
  };
  if (state !== 'enabled') return { ...past, status: 'disabled' };
  if (row?.revision !== revision) return { ...past, status: 'idle' };
  if (row.isAbandoned) {
    const lastError = {
      at: row.aliveUntil.toISOString(),
      message: 'No replica of trigger-ingress runs this listener.',
    };
    return { ...past, status: 'failing', lastError };
  }
  if (row.failures > 0) return { ...past, status: 'failing' };
  return { ...past, status: row.isWorking ? 'healthy' : 'idle' };
}

/** A listener is `healthy` only while a replica holds it, and only once it has worked there. */
export async function listenerHealth(
  manager: EntityManager,
  deployments: Deployment[],
): Promise<[Deployment, TriggerHealth][]> {
  const rows = await manager.query<Row[]>(
    `SELECT workflow_id AS "workflowId", revision, alive_until AS "aliveUntil", alive_until < now() AS "isAbandoned",
            is_confirmed AND lease IS NOT NULL AS "isWorking", failures, last_success_at AS "lastSuccessAt",
            last_error_at AS "lastErrorAt", last_error AS "lastError"
     FROM ingress.listeners WHERE workflow_id = ANY ($1)`,
    [deployments.map(({ workflowId }) => workflowId)],
  );
  const byId = new Map(rows.map((row) => [row.workflowId, row]));
  return deployments.map((deployment) => [deployment, healthOf(deployment, byId.get(deployment.workflowId))]);
}
