import { Inject, Injectable } from '@nestjs/common';
import { EventStore, type Transaction, VersionConflict } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { In } from 'typeorm';
import { exists } from '../runs/run-state.ts';
import { runRows, runStream } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import { workflowRows } from '../workflows/workflow-stream.ts';
import { Runner } from './runner.ts';

const BATCH = 50;

/** Starts queued runs, oldest first, as their workflow's `maxConcurrent` and this replica's room allow. */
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
    // Replicas count and start under one lock, so together they never pass the limit.
    await transaction.lock(`admit.${workflowId}`);
    const limit = (await manager.findOneBy(workflowRows, { id: workflowId }))?.maxConcurrent ?? null;
    const active = () => manager.countBy(runRows, { workflowId, status: In(['running', 'waiting']) });
    const take = Math.min(BATCH, this.runner.room, limit === null ? BATCH : limit - (await active()));
    if (take <= 0) return [];
    const order = { createdAt: 'ASC', id: 'ASC' } as const;
    const started = [];
    for (const { id } of await manager.find(runRows, { where: { workflowId, status: 'queued' }, order, take })) {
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
