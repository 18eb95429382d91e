import { setImmediate as nextIteration, setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { connectionsToAccept } from '@warren/runtime';
import { LRUCache } from 'lru-cache';

const SLICE_MS = 20;
const LONG_SLICE_MS = 100;
/** How much the latest piece weighs in an organisation's usual cost. */
const LATEST_WEIGHT = 0.1;
const NOBODY = '';

/**
 * Spaces out computing whose cost users decide. Each piece is bounded, but many in a row would keep the event loop
 * from renewing the lease, and other replicas would take this one for dead. Organisations that wait take turns.
 */
@Injectable()
export class Turns {
  private spentMs = 0;
  private isPausing = false;
  /** The first is next. Each line is a set, because shifting a long array copies it. */
  private readonly lines = new Map<string, Set<() => void>>();
  private readonly usualCosts = new LRUCache<string, { ms: number }>({ max: 10_000 });

  async take<Result>(work: () => Result, organisationId = NOBODY): Promise<Result> {
    if (this.spentMs < SLICE_MS && this.lines.size === 0) return this.run(work, organisationId);
    const { promise, resolve, reject } = Promise.withResolvers<Result>();
    const line = this.lines.get(organisationId) ?? new Set();
    line.add(() => void Promise.try(() => this.run(work, organisationId)).then(resolve, reject));
    this.lines.set(organisationId, line);
    return promise;
  }

  /** About how long the organisation's line would take with `more` pieces in it, if no other had any. */
  expectedMs(organisationId: string, more: number): number {
    return ((this.lines.get(organisationId)?.size ?? 0) + more) * (this.usualCosts.peek(organisationId)?.ms ?? 0);
  }

  private run<Result>(work: () => Result, organisationId: string): Result {
    const startedAt = performance.now();
    try {
      return work();
    } finally {
      const ms = performance.now() - startedAt;
      this.spentMs += ms;
      const usual = this.usualCosts.get(organisationId);
      if (usual) usual.ms += (ms - usual.ms) * LATEST_WEIGHT;
      else this.usualCosts.set(organisationId, { ms });
      if (!this.isPausing) void this.letOthersRun();
    }
  }

  private async letOthersRun(): Promise<void> {
    this.isPausing = true;
    await nextIteration();
    // A query takes several iterations.
    if (this.spentMs > LONG_SLICE_MS) await sleep(SLICE_MS);
    if (this.spentMs >= SLICE_MS) await connectionsToAccept();
    this.spentMs = 0;
    this.isPausing = false;
    this.serveLines();
  }

  private serveLines(): void {
    for (const [organisationId, line] of this.lines) {
      if (this.spentMs >= SLICE_MS) return;
      const [piece] = line;
      this.lines.delete(organisationId);
      if (piece) line.delete(piece);
      if (line.size > 0) this.lines.set(organisationId, line);
      piece?.();
    }
  }
}
