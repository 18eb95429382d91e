import type { EntityManager } from 'typeorm';

export const LEASE_MS = 8000;
const LEASE_END = `now() + interval '${LEASE_MS} milliseconds'`;

/** The right to run one revision of one listener. Each claim has a new token, which fences the holder before. */
export interface Lease {
  workflowId: string;
  revision: number;
  token: string;
}

/** Takes those of the listeners that nobody holds. A new revision starts with a clean bill of health. */
export async function claimLeases(manager: EntityManager, wanted: Omit<Lease, 'token'>[]): Promise<Lease[]> {
  const ids = wanted.map(({ workflowId }) => workflowId);
  await manager.query(
    `INSERT INTO ingress.listeners (workflow_id)
     SELECT id FROM unnest($1::uuid[]) AS id WHERE id NOT IN (SELECT workflow_id FROM ingress.listeners) ORDER BY id
     ON CONFLICT DO NOTHING`,
    [ids],
  );
  return manager.query<Lease[]>(
    `WITH free AS (
       SELECT workflow_id, wanted.revision, wanted.revision = listener.revision AS is_same
       FROM ingress.listeners AS listener JOIN unnest($1::uuid[], $2::int[]) AS wanted (workflow_id, revision) USING (workflow_id)
       WHERE (lease IS NULL OR alive_until < now()) AND wanted.revision >= listener.revision
       FOR UPDATE OF listener SKIP LOCKED
     ), claimed AS (
       UPDATE ingress.listeners AS listener SET
         lease = gen_random_uuid(), alive_until = ${LEASE_END}, revision = free.revision, is_confirmed = false,
         failures = CASE WHEN is_same THEN failures ELSE 0 END,
         failing_since = CASE WHEN is_same THEN failing_since END,
         is_raised = is_same AND is_raised
       FROM free WHERE free.workflow_id = listener.workflow_id RETURNING listener.workflow_id, listener.revision, lease
     ) SELECT workflow_id AS "workflowId", revision, lease AS token FROM claimed`,
    [ids, wanted.map(({ revision }) => revision)],
  );
}

/** Resolves to the tokens that still hold. */
export async function renewLeases(manager: EntityManager, leases: Lease[]): Promise<Set<string>> {
  const rows = await manager.query<{ lease: string }[]>(
    `WITH renewed AS (UPDATE ingress.listeners SET alive_until = ${LEASE_END} WHERE lease = ANY ($1) RETURNING lease)
     SELECT lease FROM renewed`,
    [leases.map(({ token }) => token)],
  );
  return new Set(rows.map(({ lease }) => lease));
}

/** `alive_until` stays, as the time that the next holder has before the listener shows as failing. */
export async function releaseLease(manager: EntityManager, { workflowId, token }: Lease): Promise<void> {
  await manager.query('UPDATE ingress.listeners SET lease = NULL WHERE workflow_id = $1 AND lease = $2', [
    workflowId,
    token,
  ]);
}

/** Drops the cursors of deleted workflows, and the requests that a dead replica left behind. */
export async function dropLeftovers(manager: EntityManager): Promise<void> {
  await manager.query(
    `WITH expired AS (DELETE FROM ingress.poll_requests WHERE expires_at < now() - interval '1 minute')
     DELETE FROM ingress.listeners WHERE workflow_id IN (
       SELECT workflow_id FROM ingress.listeners JOIN ingress.deployments USING (workflow_id)
       WHERE state = 'deleted' FOR UPDATE OF listeners SKIP LOCKED)`,
  );
}
