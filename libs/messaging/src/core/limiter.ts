interface Waiter {
  admit: () => void;
  next?: Waiter;
}

/** Runs a bounded number of jobs at once, and the rest in order of arrival. */
export class Limiter {
  private unfinished = 0;
  // A linked list, because shifting a long array copies it.
  private first: Waiter | undefined;
  private last: Waiter | undefined;
  private readonly idleListeners: (() => void)[] = [];

  constructor(readonly concurrency: number) {
    if (!Number.isInteger(concurrency) || concurrency < 1) {
      throw new RangeError(`Concurrency must be a whole number from 1 up, not ${concurrency}.`);
    }
  }

  /** Jobs running or waiting, as a share of the limit. */
  get load(): number {
    return this.unfinished / this.concurrency;
  }

  /** The job never starts on the caller's stack. */
  async run<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    await (++this.unfinished > this.concurrency ? this.turn() : undefined);
    try {
      return await job();
    } finally {
      this.release();
    }
  }

  async idle(): Promise<void> {
    if (this.unfinished > 0) await new Promise<void>((resolve) => this.idleListeners.push(resolve));
  }

  private turn(): Promise<void> {
    return new Promise((admit) => {
      const waiter = { admit };
      if (this.last) this.last.next = waiter;
      else this.first = waiter;
      this.last = waiter;
    });
  }

  private release(): void {
    const waiter = this.first;
    this.first = waiter?.next;
    if (!this.first) this.last = undefined;
    waiter?.admit();
    if (--this.unfinished === 0) for (const listener of this.idleListeners.splice(0)) listener();
  }
}
