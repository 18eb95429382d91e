import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { decideTakeOver } from '../runs/run-decisions.ts';
import { exists } from '../runs/run-state.ts';
import { runStream } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import { Admission } from './admission.ts';
import { Lease } from './lease.ts';
import { Runner } from './runner.ts';

const EVERY_MS = 250;
const BATCH = 100;

interface Unattended {
  id: string;
  holder: string | null;
}

/** Finds the work that nobody is doing: timers that are due, the runs of dead replicas, and queues. */
@Injectable()
export class Sweep implements OnModuleInit, OnModuleDestroy {
  private passes?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly lease: Lease,
    private readonly runner: Runner,
    private readonly admission: Admission,
    private readonly versions: Versions,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.lease.take();
    this.passes = repeat(
      EVERY_MS,
      () => this.pass(),
      (err) => this.logger.warn({ err }, 'Could not look for runs to take up'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.passes?.stop();
    await this.admission.idle();
    await this.runner.stop();
    await this.lease.release();
  }

  private async pass(): Promise<void> {
    for (let taken = BATCH; taken === BATCH && this.runner.room > 0;) {
      const results = await Promise.all((await this.findUnattended()).map((run) => this.takeUp(run)));
      taken = results.filter(Boolean).length;
    }
    if (this.runner.room === 0) return;
    const queues = await this.store.manager.query<{ id: string }[]>(
      `SELECT DISTINCT workflow_id AS id FROM executor.runs WHERE status = 'queued'`,
    );
    for (const { id } of queues) this.admission.request(id);
  }

  private findUnattended(): Promise<Unattended[]> {
    const { room, id, heldIds } = this.runner;
    return this.store.manager.query(
      `(SELECT id, holder FROM executor.runs
        WHERE holder IS NOT NULL AND id <> ALL ($1::uuid[]) AND (holder = $2 OR $3 AND holder NOT IN (
          SELECT holder FROM executor.leases WHERE expires_at > now())) LIMIT $5)
       UNION ALL
       (SELECT id, holder FROM executor.runs
        WHERE holder IS NULL AND wake_at <= $4 AND id <> ALL ($1::uuid[]) ORDER BY wake_at LIMIT $5)
       LIMIT $5`,
      [heldIds, id, this.lease.mayJudgeOthers, new Date(), Math.min(BATCH, room)],
    );
  }

  private async takeUp({ id: runId, holder }: Unattended): Promise<boolean> {
    try {
      const { version, state } = await this.store.load(runStream, runId);
      const opening = decideTakeOver(state, holder, this.runner.id, new Date().toISOString());
      if (!exists(state) || opening.length === 0) return false;
      const workflow = await this.versions.get(state.origin.workflowId, state.origin.workflowVersion);
      if (holder !== null && holder !== this.runner.id) this.logger.info({ runId }, 'Taking over a run');
      await this.runner.hold({ id: runId, version, state }, workflow, opening);
      return true;
    } catch (err) {
      this.logger.error({ err, runId }, 'Could not take up a run');
      return false;
    }
  }
}
