import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { nodeTypes } from '../nodes/catalogue.ts';
import { Admission } from './admission.ts';
import { Lease } from './lease.ts';
import { Runner } from './runner.ts';
import { Signals } from './signals.ts';
import { TakeOver, type Unattended } from './take-over.ts';

const EVERY_MS = 250;
const BATCH = 100;

/** Finds the work that nobody is doing: timers that are due, the runs of dead replicas, and queues. */
@Injectable()
export class Sweep implements OnApplicationBootstrap, OnModuleDestroy {
  private passes?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly lease: Lease,
    private readonly runner: Runner,
    private readonly admission: Admission,
    private readonly takeOver: TakeOver,
    private readonly signals: Signals,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    await this.lease.take();
    this.passes = repeat(
      EVERY_MS,
      () => this.pass(),
      (err) => this.logger.warn({ err }, 'Could not look for runs to take up'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.passes?.stop();
    await this.signals.idle();
    await this.admission.idle();
    await this.runner.stop();
    await this.lease.release();
    for (const type of nodeTypes.values()) await type.close?.();
  }

  private async pass(): Promise<void> {
    this.signals.deliverSoon();
    for (let taken = BATCH; taken === BATCH && this.runner.room > 0;) {
      const results = await Promise.all((await this.findUnattended()).map((run) => this.takeOver.takeUp(run)));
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
    const { room, id, heldIds, organisationsWithoutRoom } = this.runner;
    return this.store.manager.query(
      // Without the order by holder, a table that has no statistics yet would be read whole.
      `(SELECT id, holder FROM executor.runs
        WHERE holder IS NOT NULL AND id <> ALL ($1::uuid[]) AND (holder = $2 OR $3 AND holder NOT IN (
          SELECT holder FROM executor.leases WHERE expires_at > now())) ORDER BY holder LIMIT $5)
       UNION ALL
       (SELECT id, holder FROM executor.runs
        WHERE holder IS NULL AND wake_at <= $4 AND id <> ALL ($1::uuid[]) AND organisation_id <> ALL ($6::uuid[])
        ORDER BY wake_at LIMIT $5)
       LIMIT $5`,
      [
        [...heldIds, ...this.takeOver.failedIds],
        id,
        this.lease.mayJudgeOthers,
        new Date(),
        Math.min(BATCH, room),
        organisationsWithoutRoom,
      ],
    );
  }
}
