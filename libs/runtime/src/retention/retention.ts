import { setTimeout as sleep } from 'node:timers/promises';
import { type EventStore, repeat, type Repeating } from '@warren/event-store';
import type { Logger } from 'pino';
import { Counter, type Registry } from 'prom-client';
import type { ServiceContext } from '../service/definition.ts';

const PASS_EVERY_MS = 60_000;
const DAY_MS = 86_400_000;
const METRIC = 'warren_pruned_total';

type PrunedKind = 'runs' | 'events' | 'deliveries' | 'refused_inputs' | 'firings' | 'blobs' | 'usage_streams';

/** Prunes one batch for each step. It may be left between any two, and another replica may be doing the same. */
type Chore = (before: Date) => AsyncIterable<Partial<Record<PrunedKind, number>>>;

/** Runs a service's pruning once a minute. */
export class Retention {
  readonly days: number | 'forever';
  private readonly chores = new Map<string, Chore>();
  private readonly pruned: Counter<'kind'>;
  private background?: Repeating;

  constructor(
    private readonly context: ServiceContext,
    registry: Registry,
    private readonly logger: Logger,
    private readonly store?: EventStore,
  ) {
    this.days = context.settings.WARREN_RETENTION_DAYS;
    // The services of one process share a registry.
    this.pruned =
      (registry.getSingleMetric(METRIC) as Counter<'kind'> | undefined) ??
      new Counter({ name: METRIC, help: 'What retention has deleted.', labelNames: ['kind'], registers: [registry] });
  }

  /** Chores run in the order in which they were added. */
  add(subject: string, chore: Chore): void {
    this.chores.set(subject, chore);
    this.background ??= repeat(
      0,
      // The pause comes first, so that a start has the database to itself.
      (signal) => sleep(PASS_EVERY_MS, undefined, { signal }).then(() => this.pass()),
      () => undefined,
    );
  }

  /** Never rejects. With `forever` nothing is old enough, but what an earlier setting began is still finished. */
  async pass(now?: number): Promise<void> {
    const { stopping } = this.context;
    for (const [subject, chore] of this.chores) {
      if (stopping.aborted) return;
      await this.carryOut(chore, now).catch((err: unknown) => {
        if (!stopping.aborted) this.logger.warn({ err }, `Could not prune ${subject}`);
      });
    }
  }

  count(amounts: Partial<Record<PrunedKind, number>>): void {
    for (const [kind, amount] of Object.entries(amounts)) this.pruned.inc({ kind }, amount);
  }

  async stop(): Promise<void> {
    await this.background?.stop();
  }

  /** Pruning cannot be undone, so one clock that is ahead must not be enough to bring it forward. */
  private async earliestClock(): Promise<number> {
    const own = Date.now();
    const [database] = (await this.store?.manager.query<{ now: Date }[]>('SELECT now()')) ?? [];
    return Math.min(own, database?.now.getTime() ?? own);
  }

  private async carryOut(chore: Chore, now?: number): Promise<void> {
    const before = this.days === 'forever' ? 0 : (now ?? (await this.earliestClock())) - this.days * DAY_MS;
    for await (const amounts of chore(new Date(before))) {
      this.count(amounts);
      if (this.context.stopping.aborted) return;
    }
  }
}
