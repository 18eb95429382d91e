const MOST_BATCHES = 32;
/** About ten minutes. A delivery may never arrive, as when it is a dead letter, and must not count for good. */
const MOST_MISSES = 1200;

interface Batch {
  size: number;
  lastRunId: string;
  misses: number;
}

/**
 * Estimates how many of a workflow's deliveries have not reached the executor, be they in the outbox or in the broker.
 * It counts them in batches, each of which has arrived when its last delivery has.
 */
export class InTransit {
  size = 0;
  private batches: Batch[] = [];
  private open?: Batch;

  add(runId: string): void {
    if (!this.open) this.batches.push((this.open = { size: 0, lastRunId: runId, misses: 0 }));
    this.open.size++;
    this.open.lastRunId = runId;
    this.size++;
  }

  /** The runs to ask the executor about. Later deliveries go into a new batch. */
  sample(): string[] {
    this.open = undefined;
    if (this.batches.length > MOST_BATCHES) this.joinSmallest();
    return this.batches.map(({ lastRunId }) => lastRunId);
  }

  settle(arrived: ReadonlySet<string>): void {
    this.batches = this.batches.filter((batch) => !arrived.has(batch.lastRunId) && ++batch.misses < MOST_MISSES);
    this.size = this.batches.reduce((sum, { size }) => sum + size, 0);
  }

  private joinSmallest(): void {
    const pairs = this.batches.slice(1).map(({ size }, at) => size + (this.batches[at]?.size ?? 0));
    const size = Math.min(...pairs);
    const at = pairs.indexOf(size);
    this.batches.splice(at, 1);
    const later = this.batches[at];
    if (later) later.size = size;
  }
}
