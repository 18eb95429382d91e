import { setImmediate as nextIteration, setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';

const SLICE_MS = 20;
const LONG_SLICE_MS = 100;

/**
 * Spaces out computing whose cost users decide. Each piece is bounded, but many in a row would keep the event loop
 * from renewing the lease, and other replicas would take this one for dead.
 */
@Injectable()
export class Turns {
  private spentMs = 0;
  private reset?: Promise<void>;

  async take<Result>(work: () => Result): Promise<Result> {
    while (this.spentMs >= SLICE_MS) await this.reset;
    const startedAt = performance.now();
    try {
      return work();
    } finally {
      this.spentMs += performance.now() - startedAt;
      this.reset ??= this.letOthersRun();
    }
  }

  private async letOthersRun(): Promise<void> {
    await nextIteration();
    // A query takes several iterations.
    if (this.spentMs > LONG_SLICE_MS) await sleep(SLICE_MS);
    this.spentMs = 0;
    this.reset = undefined;
  }
}
