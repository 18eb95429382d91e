import type { Limiter } from '../core/limiter.ts';

export interface Letter {
  /** True once it is in the mailbox, and false if it was withdrawn first. */
  accepted: Promise<boolean>;
  /** Succeeds only while it still waits for room. */
  withdraw(): boolean;
}

/** Holds the jobs that wait for one instance. Once it is full, senders wait their turn outside. */
export class Mailbox {
  private held = 0;
  private readonly outside = new Set<() => void>();

  constructor(
    private readonly limiter: Limiter,
    private readonly capacity: number,
  ) {}

  get load(): number {
    return this.limiter.load + this.outside.size / this.limiter.concurrency;
  }

  /** `work` must not reject. */
  post(work: () => Promise<void>): Letter {
    const { promise: accepted, resolve } = Promise.withResolvers<boolean>();
    const enter = () => {
      this.outside.delete(enter);
      this.held++;
      resolve(true);
      void this.limiter.run(() => work().finally(() => this.makeRoom()));
    };
    if (this.held < this.limiter.concurrency + this.capacity) enter();
    else this.outside.add(enter);

    const withdraw = () => {
      resolve(false);
      return this.outside.delete(enter);
    };
    return { accepted, withdraw };
  }

  /** Resolves when every job is done, those that waited outside included. */
  empty(): Promise<void> {
    return this.limiter.idle();
  }

  private makeRoom(): void {
    this.held--;
    this.outside.values().next().value?.();
  }
}
