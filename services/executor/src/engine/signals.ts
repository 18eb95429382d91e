import { Inject, Injectable } from '@nestjs/common';
import type { RunStatus } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { Runner } from './runner.ts';
import { TakeOver } from './take-over.ts';

const BATCH = 200;

interface Row {
  id: string;
  runId: string;
  step: string;
  holder: string | null;
  status: RunStatus;
}

/**
 * Tells pending steps that what they wait for has happened. A signal goes beside the run's stream and not into it,
 * because a foreign append would make the holder drop the run, and with it the calls in flight.
 */
@Injectable()
export class Signals {
  private readonly heard = new Set<string>();
  private working?: Promise<void>;
  private isWanted = false;

  constructor(
    private readonly store: EventStore,
    private readonly runner: Runner,
    private readonly takeOver: TakeOver,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  deliverSoon(): void {
    if (this.runner.stopping.aborted) return;
    this.isWanted = true;
    this.working ??= this.work();
  }

  async idle(): Promise<void> {
    await this.working;
  }

  private async work(): Promise<void> {
    while (this.isWanted) {
      this.isWanted = false;
      await this.deliver().catch((err: unknown) => this.logger.warn({ err }, 'Could not deliver signals'));
    }
    this.working = undefined;
  }

  private async deliver(): Promise<void> {
    const { store, runner, takeOver, heard } = this;
    const done = [...heard];
    if (done.length > 0) await store.manager.query('DELETE FROM executor.signals WHERE id = ANY ($1)', [done]);
    for (const id of done) heard.delete(id);
    const rows = await store.manager.query<Row[]>(
      `SELECT signal.id, run_id AS "runId", step, holder, status
       FROM executor.signals AS signal JOIN executor.runs AS run ON run.id = run_id
       WHERE (holder = $1 OR holder IS NULL) AND run_id <> ALL ($2::uuid[])
       ORDER BY holder NULLS LAST, signal.id LIMIT $3`,
      [runner.id, takeOver.failedIds, BATCH],
    );
    for (const [runId, group] of Map.groupBy(
      rows.filter(({ id }) => !heard.has(id)),
      (row) => row.runId,
    )) {
      const signals = group.map(({ id, step }) => ({ step, onHeard: () => void heard.add(id) }));
      const [{ holder, status }] = group as [Row];
      if (holder !== null) runner.signal(runId, signals);
      // A run that has ended, or is queued for a retry, has no pending step.
      else if (status !== 'waiting') for (const { onHeard } of signals) onHeard();
      else if (runner.room > 0) await takeOver.takeUp({ id: runId, holder }, signals);
    }
  }
}
