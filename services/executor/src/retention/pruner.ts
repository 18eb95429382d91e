import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { forgetBlobs, forgetDeliveries, forgetFirings, PRUNING_BATCH, type ReleasedBlob } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, Retention } from '@warren/runtime';
import { NIL } from 'uuid';
import { pruneExpiredRuns } from './expired-runs.ts';

/** Each may be a request to S3, and all must be done within one RPC. */
const BLOBS_PER_BATCH = 100;

/**
 * The executor alone decides what has expired. The commit that deletes a run notes what started it and which blobs it
 * named, and a note is dropped only once the service that keeps the thing has answered.
 */
@Injectable()
export class Pruner implements OnModuleInit {
  constructor(
    private readonly store: EventStore,
    private readonly retention: Retention,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  onModuleInit(): void {
    this.retention.add('runs', (before) => pruneExpiredRuns(this.store, before));
    this.retention.add('signals', () => this.dropStraySignals());
    this.retention.add('deliveries and firings', () => this.forgetSources());
    this.retention.add('blobs', () => this.forgetBlobs());
  }

  /** One that came for a pruned run is never heard. The table holds only signals that wait, so it is short. */
  private async *dropStraySignals() {
    await this.store.manager.query(
      'DELETE FROM executor.signals WHERE NOT EXISTS (SELECT FROM executor.runs WHERE id = run_id OFFSET 0)',
    );
    yield {};
  }

  private async *forgetSources() {
    for (let after: string | undefined = NIL; after;) {
      const rows: { runId: string; workflowId: string; createdAt: Date }[] = await this.store.manager.query(
        `SELECT id AS "runId", workflow_id AS "workflowId", created_at AS "createdAt" FROM executor.pruned_runs
         WHERE id > $1 ORDER BY id LIMIT ${PRUNING_BATCH}`,
        [after],
      );
      if (rows.length === 0) return;
      const runs = rows.map(({ createdAt, ...run }) => ({ ...run, firedAt: createdAt.toISOString() }));
      const replies = await Promise.all([forgetDeliveries, forgetFirings].map((rpc) => this.bus.call(rpc, { runs })));
      const kept = new Set(replies.flatMap((reply) => reply.kept));
      const forgotten = runs.filter(({ runId }) => !kept.has(runId));
      // By the time too, since the note may meanwhile be of a later run with the same id.
      await this.store.prune(({ manager }) =>
        manager.query(
          'DELETE FROM executor.pruned_runs WHERE (id, created_at) IN (SELECT * FROM unnest($1::uuid[], $2::timestamptz[]))',
          [forgotten.map(({ runId }) => runId), forgotten.map(({ firedAt }) => firedAt)],
        ),
      );
      after = runs.at(-1)?.runId;
      yield {};
    }
  }

  private async *forgetBlobs() {
    for (let after: ReleasedBlob | undefined = { path: '', organisationId: NIL }; after;) {
      const { last, blobs } = await this.unusedBlobsAfter(after);
      if (blobs.length > 0) await this.settle((await this.bus.call(forgetBlobs, { blobs })).removed);
      after = last;
      yield {};
    }
  }

  /** Drops the note of a blob that another run names, since pruning that run will write it again. */
  private unusedBlobsAfter({
    path,
    organisationId,
  }: ReleasedBlob): Promise<{ last?: ReleasedBlob; blobs: ReleasedBlob[] }> {
    return this.store.prune(async ({ manager }) => {
      const rows = await manager.query<(ReleasedBlob & { isUsed: boolean })[]>(
        `WITH blob AS (
           SELECT *, EXISTS (
             SELECT FROM executor.blob_uses WHERE path = note.path AND organisation_id = note.organisation_id OFFSET 0) AS is_used
           FROM executor.released_blobs AS note WHERE (path, organisation_id) > ($1, $2)
           ORDER BY path, organisation_id LIMIT ${BLOBS_PER_BATCH}
         ), dropped AS (
           DELETE FROM executor.released_blobs
           WHERE (path, organisation_id) IN (SELECT path, organisation_id FROM blob WHERE is_used))
         SELECT path, organisation_id AS "organisationId", is_used AS "isUsed" FROM blob ORDER BY 1, 2`,
        [path, organisationId],
      );
      return { last: rows.at(-1), blobs: rows.flatMap(({ isUsed, ...blob }) => (isUsed ? [] : [blob])) };
    });
  }

  private async settle(removed: ReleasedBlob[]): Promise<void> {
    await this.store.manager.query(
      'DELETE FROM executor.released_blobs WHERE (path, organisation_id) IN (SELECT * FROM unnest($1::text[], $2::uuid[]))',
      [removed.map(({ path }) => path), removed.map(({ organisationId }) => organisationId)],
    );
  }
}
