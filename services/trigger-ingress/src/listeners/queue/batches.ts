import { listenerLimits } from '@warren/contracts';

const MESSAGES_PER_COMMIT = 100;

interface Waiting<Item> extends PromiseWithResolvers<undefined> {
  item: Item;
  size: number;
}

/** Stores items in the order of their coming. Those that come during one commit share the next. */
export class Batches<Item> {
  private readonly waiting: Waiting<Item>[] = [];
  private isStoring = false;
  private failure?: { error: unknown };

  constructor(private readonly store: (items: Item[]) => Promise<void>) {}

  /** Resolves once the item is stored. After one commit has failed, nothing more is. */
  add(item: Item, size: number): Promise<void> {
    const waiting = { item, size, ...Promise.withResolvers<undefined>() };
    this.waiting.push(waiting);
    if (!this.isStoring) void this.storeAll();
    return waiting.promise;
  }

  private async storeAll(): Promise<void> {
    this.isStoring = true;
    while (this.waiting.length > 0) {
      const batch = this.take();
      try {
        if (this.failure) throw this.failure.error;
        await this.store(batch.map(({ item }) => item));
        for (const { resolve } of batch) resolve(undefined);
      } catch (error) {
        this.failure = { error };
        for (const { reject } of batch) reject(error);
      }
    }
    this.isStoring = false;
  }

  /** Few enough for a short transaction, since the lease cannot be renewed during one. */
  private take(): Waiting<Item>[] {
    let bytes = 0;
    const end = this.waiting.findIndex(({ size }, at) => {
      bytes += size;
      return at > 0 && (at === MESSAGES_PER_COMMIT || bytes > listenerLimits.batchBytes);
    });
    return this.waiting.splice(0, end < 0 ? this.waiting.length : end);
  }
}
