import type { AnyStreamType } from './stream-type.ts';
import { Transaction } from './transaction.ts';

/** A transaction that may delete streams. A service has one at a time, over all its replicas. */
export class Pruning extends Transaction {
  async begin(): Promise<void> {
    // A replica that freezes must not keep its locks, and a batch must probe indexes whatever the statistics say.
    await this.manager.query(
      `SET LOCAL idle_in_transaction_session_timeout = '10s'; SET LOCAL jit = off;
       SET LOCAL enable_seqscan = off; SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off`,
    );
    await this.excludePruning();
    // Before any row, or it could deadlock with a rebuild. Appends hold the same lock, and do not wait for it.
    await this.manager.query(`LOCK ${this.schema}.events IN ROW EXCLUSIVE MODE`);
  }

  /**
   * Stops appends to these streams, and gives the version of each. One that is missing, is being appended to or is
   * held by `keep` is left out. An append may have come just before, so decide what to delete after this.
   */
  async claim(type: AnyStreamType, ids: string[]): Promise<Map<string, number>> {
    const rows = await this.manager.query<{ id: string; version: number }[]>(
      `SELECT wanted.id, last.version FROM unnest($2::uuid[]) AS wanted (id), LATERAL (
         SELECT version FROM ${this.schema}.events
         WHERE stream_type = $1 AND stream_id = wanted.id
           AND version = (SELECT max(version) FROM ${this.schema}.events WHERE stream_type = $1 AND stream_id = wanted.id)
         FOR UPDATE SKIP LOCKED) AS last`,
      [type.name, ids],
    );
    return new Map(rows.map(({ id, version }) => [id, version]));
  }

  /** Resolves to the number of events. The caller deletes the streams' rows, or a rebuild would differ. */
  async deleteStreams(type: AnyStreamType, ids: string[]): Promise<number> {
    const [, count] = await this.manager.query<[unknown, number]>(
      `DELETE FROM ${this.schema}.events WHERE stream_type = $1 AND stream_id = ANY ($2::uuid[])`,
      [type.name, ids],
    );
    return count;
  }
}
