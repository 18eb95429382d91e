import { Inject, Injectable } from '@nestjs/common';
import { EventStore, type Transaction, VersionConflict } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import type { EntityManager } from 'typeorm';
import { exists } from '../runs/run-state.ts';
import { type RunRow, runStream } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import { workflowRows } from '../workflows/workflow-stream.ts';
import { Runner } from './runner.ts';

const BATCH = 50;

type Lane = RunRow['laneId'];

async function activeByLane(manager: EntityManager, workflowId: string): Promise<Map<Lane, number>> {
  const rows = await manager.query<{ lane: Lane; count: number }[]>(
    `SELECT lane_id AS lane, count(*)::int FROM executor.runs
     WHERE workflow_id = $1 AND status IN ('running', 'waiting') GROUP BY lane_id`,
    [workflowId],
  );
  return new Map(rows.map(({ lane, count }) => [lane, count]));
}

/** It passes over lanes that are full, so that one schedule's queue holds up no other run. */
function oldestWithRoom(manager: EntityManager, workflowId: string, active: Map<Lane, number>, take: number) {
  return manager.query<Pick<RunRow, 'id' | 'laneId' | 'laneLimit'>[]>(
    `SELECT id, lane_id AS "laneId", lane_limit AS "laneLimit" FROM executor.runs
     WHERE workflow_id = $1 AND status = 'queued'
       AND (lane_id IS NULL OR lane_limit > coalesce(($2::jsonb ->> lane_id::text)::int, 0))
     ORDER BY created_at, id LIMIT $3`,
    [workflowId, JSON.stringify(Object.fromEntries(active)), take],
  );
}

/** Starts queued runs, oldest first, as the limits of their workflow and their lane, and their share of this replica, allow. */
@Injectable()
export class Admission {
  private readonly wanted = new Set<string>();
  private working?: Promise<void>;

  constructor(
    private readonly store: EventStore,
    private readonly runner: Runner,
    private readonly versions: Versions,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    runner.onRoom = (workflowId) => this.request(workflowId);
  }

  /** Workflows take turns, so a long queue holds up no other. A request that is lost is made again by the sweep. */
  request(workflowId: string): void {
    this.wanted.add(workflowId);
    this.working ??= this.work();
  }

  async idle(): Promise<void> {
    await this.working;
  }

  private async work(): Promise<void> {
    for (const workflowId of this.wanted) {
      this.wanted.delete(workflowId);
      await this.admit(workflowId).catch((err: unknown) =>
        this.logger.warn({ err, workflowId }, 'Could not start queued runs'),
      );
    }
    this.working = undefined;
  }

  private async admit(workflowId: string): Promise<void> {
    if (this.runner.room === 0) return;
    const started = await this.store.transaction((transaction) => this.startOldest(transaction, workflowId));
    if (started.length === BATCH) this.wanted.add(workflowId);
    await Promise.all(
      started.map(async (stream) => {
        const workflow = await this.versions.get(workflowId, stream.state.origin.workflowVersion);
        // If this fails, the sweep finds a run that is this replica's and that nobody drives.
        this.runner.hold(stream, workflow).catch(() => undefined);
      }),
    );
  }

  private async startOldest(transaction: Transaction, workflowId: string) {
    const { manager } = transaction;
    // A replica that freezes here would else keep the lock, and stop every other from starting queued runs.
    await manager.query(`SET LOCAL idle_in_transaction_session_timeout = '5s'`);
    // Replicas count and start under one lock, so together they never pass the limit.
    await transaction.lock(`admit.${workflowId}`);
    const workflow = await manager.findOneBy(workflowRows, { id: workflowId });
    const room = workflow ? this.runner.roomFor(workflow.organisationId) : this.runner.room;
    if (room === 0) return [];
    const limit = workflow?.maxConcurrent ?? null;
    const active = await activeByLane(manager, workflowId);
    const activeInAll = [...active.values()].reduce((sum, count) => sum + count, 0);
    const take = Math.min(BATCH, room, limit === null ? BATCH : limit - activeInAll);
    if (take <= 0) return [];
    const started = [];
    for (const { id, laneId, laneLimit } of await oldestWithRoom(manager, workflowId, active, take)) {
      const inLane = active.get(laneId) ?? 0;
      if (laneLimit !== null && inLane >= laneLimit) continue;
      active.set(laneId, inLane + 1);
      const stream = await transaction.load(runStream, id);
      const { state } = stream;
      if (!exists(state) || state.status !== 'queued') continue;
      try {
        const at = new Date().toISOString();
        const { version } = await transaction.append(runStream, stream, [
          { type: 'RunStarted', at, holder: this.runner.id },
        ]);
        started.push({ id, version, state });
      } catch (error) {
        if (!(error instanceof VersionConflict)) throw error;
      }
    }
    return started;
  }
}
