const LONGEST_SLEEP_MS = 3_600_000;

/** A wait whose end can be brought forward. It has one sleeper. */
export class Alarm {
  private dueAt = Infinity;
  private isPoked = false;
  private interrupt?: () => void;

  constructor(private readonly signal: AbortSignal) {
    signal.addEventListener('abort', () => this.poke());
  }

  get isDue(): boolean {
    return performance.now() >= this.dueAt;
  }

  /** An earlier time stands. */
  set(inMs: number): void {
    this.dueAt = Math.min(this.dueAt, performance.now() + inMs);
    this.interrupt?.();
  }

  clear(): void {
    this.dueAt = Infinity;
  }

  /** Ends this wait or the next, and leaves the time as it is. */
  poke(): void {
    this.isPoked = true;
    this.interrupt?.();
  }

  async wait(): Promise<void> {
    while (!this.isDue && !this.isPoked && !this.signal.aborted) {
      const { promise, resolve } = Promise.withResolvers<undefined>();
      this.interrupt = () => resolve(undefined);
      const timer = setTimeout(this.interrupt, Math.min(Math.max(0, this.dueAt - performance.now()), LONGEST_SLEEP_MS));
      await promise;
      clearTimeout(timer);
    }
    this.isPoked = false;
  }
}
