import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { EventStore, isOutage, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { nodeTypes } from '../nodes/catalogue.ts';
import { decideTakeOver } from '../runs/run-decisions.ts';
import { exists } from '../runs/run-state.ts';
import { runStream } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import { Admission } from './admission.ts';
import { Lease } from './lease.ts';
import { Runner } from './runner.ts';

const EVERY_MS = 250;
const BATCH = 100;
const SET_ASIDE_MS = 30_000;

interface Unattended {
  id: string;
  holder: string | null;
}

/** Finds the work that nobody is doing: timers that are due, the runs of dead replicas, and queues. */
@Injectable()
export class Sweep implements OnModuleInit, OnModuleDestroy {
  private passes?: Repeating;
  /** Runs that could not be taken up. For a while they are passed over, so that they hold up no other. */
  private readonly setAside = new LRUCache<string, true>({ max: 10_000, ttl: SET_ASIDE_MS });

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
    for (const type of nodeTypes.values()) await type.close?.();
  }

  private async pass(): Promise<void> {
    for (let taken = BATCH; taken === BATCH && this.runner.room > 0;) {
      const results = await Promise.all((await this.findUnattended()).map((run) => this.takeUp(run)));
      taken = results.filter(Boolean).length;
    }
    if (this.runner.room === 0) return;
    const queues = await this.store.manager.query<{ id: string }[]>(
      // One step through the index for each workflow, however long its queue is.
      `WITH RECURSIVE queue (id) AS (
         (SELECT workflow_id FROM executor.runs WHERE status = 'queued' ORDER BY workflow_id LIMIT 1)
         UNION ALL
         SELECT (SELECT workflow_id FROM executor.runs WHERE status = 'queued' AND workflow_id > queue.id
                 ORDER BY workflow_id LIMIT 1)
         FROM queue WHERE id IS NOT NULL)
       SELECT id FROM queue WHERE id IS NOT NULL`,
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
      [[...heldIds, ...this.setAside.keys()], id, this.lease.mayJudgeOthers, new Date(), Math.min(BATCH, room)],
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
      if (isOutage(err)) return false;
      this.setAside.set(runId, true);
      this.logger.error({ err, runId }, 'Could not take up a run');
      return false;
    }
  }
}
