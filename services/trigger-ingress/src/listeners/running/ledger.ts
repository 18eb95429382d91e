import { type Json, parseJson, stringifyJson } from '@warren/contracts';
import type { EventStore, Transaction } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { type Lease, LEASE_MS } from './leases.ts';

/** Another replica or another revision has the listener now. Nothing was stored. */
export class LeaseLost extends Error {
  override readonly name = 'LeaseLost';
}

export interface FailureRecord {
  failures: number;
  since: Date;
  isRaised: boolean;
}

/** One listener's cursor and health. Every write is fenced by the lease. */
export class Ledger {
  constructor(
    private readonly store: EventStore,
    private readonly lease: Lease,
  ) {}

  /** Forgets the cursor of another source. As a write, it waits for a commit whose outcome was never heard. */
  async cursorOf(source: string): Promise<Json> {
    const set = 'cursor = CASE WHEN source = $4 THEN cursor END, source = $4';
    const { cursor } = await this.update<{ cursor: string | null }>(set, [source], 'cursor');
    return parseJson(cursor ?? 'null');
  }

  /** Stores the cursor together with whatever `work` writes. */
  async advance(cursor: Json, hasFindings: boolean, work: (transaction: Transaction) => Promise<void>): Promise<void> {
    const text = stringifyJson(cursor);
    await this.store.transaction(async (transaction) => {
      const { manager } = transaction;
      // A replica that freezes in here would otherwise keep its locks, and so its listener, for good.
      await manager.query(`SET LOCAL idle_in_transaction_session_timeout = ${LEASE_MS}`);
      // A change of the deployment waits for this commit, so no run of the old revision is stored after it.
      await manager.query('SELECT FROM ingress.deployments WHERE workflow_id = $1 FOR SHARE', [this.lease.workflowId]);
      const set = 'cursor = $4, last_success_at = CASE WHEN $5 THEN now() ELSE last_success_at END';
      await this.update(set, [text, hasFindings], 'revision', manager);
      await work(transaction);
    });
  }

  async recordSuccess(): Promise<void> {
    await this.update(
      'is_confirmed = true, last_success_at = now(), failures = 0, failing_since = NULL, is_raised = false',
    );
  }

  /** An error that leaves the status as it is. */
  async recordError(message: string): Promise<void> {
    await this.update('last_error_at = now(), last_error = $4', [message]);
  }

  recordFailure(message: string): Promise<FailureRecord> {
    return this.update<FailureRecord>(
      'last_error_at = now(), last_error = $4, failures = failures + 1, failing_since = coalesce(failing_since, now())',
      [message],
      'failures, failing_since AS since, is_raised AS "isRaised"',
    );
  }

  async recordRaised(since: Date): Promise<void> {
    await this.update(`is_raised = is_raised OR coalesce(failing_since < $4::timestamptz + interval '1 ms', false)`, [
      since,
    ]);
  }

  private async update<Row>(
    set: string,
    values: unknown[] = [],
    returning = 'revision',
    manager: EntityManager = this.store.manager,
  ): Promise<Row> {
    const { workflowId, token, revision } = this.lease;
    const [row] = await manager.query<Row[]>(
      `WITH updated AS (
         UPDATE ingress.listeners SET ${set} WHERE workflow_id = $1 AND lease = $2
           AND EXISTS (SELECT FROM ingress.deployments WHERE workflow_id = $1 AND revision = $3)
         RETURNING ${returning}
       ) SELECT * FROM updated`,
      [workflowId, token, revision, ...values],
    );
    if (!row) throw new LeaseLost();
    return row;
  }
}
