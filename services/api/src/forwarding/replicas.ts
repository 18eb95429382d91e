import type { Bus } from '@warren/messaging';
import type { Destination, Location } from './destinations.ts';

const LOOK_EVERY_MS = 2000;
const LOOK_TIMEOUT_MS = 1500;
/** Replicas answer in turn, so one that has not for this long, while others have, is taken to be gone. */
const FORGET_AFTER_MS = 60_000;

export interface Replica extends Location {
  seenAt: number;
  isReachable: boolean;
}

/** The replicas of a service that have answered on the bus. They stay known while the broker is down. */
export class Replicas {
  private readonly known = new Map<string, Replica>();
  private readonly timer = setInterval(() => void this.look(), LOOK_EVERY_MS);
  private looking?: Promise<void>;
  private turn = 0;

  constructor(
    private readonly bus: Bus,
    private readonly destination: Destination,
    /** Stands in for the address that replicas report. */
    private readonly fixedUrl?: string,
  ) {
    void this.look();
  }

  get isAnyKnown(): boolean {
    return this.known.size > 0;
  }

  /** Each reachable replica in turn. With none, it looks again, and then tries those that were gone. */
  async next(): Promise<Replica | undefined> {
    if (this.reachable().length === 0) await this.look();
    const reachable = this.reachable();
    const candidates = reachable.length > 0 ? reachable : [...this.known.values()];
    return candidates[this.turn++ % candidates.length];
  }

  close(): void {
    clearInterval(this.timer);
  }

  private reachable(): Replica[] {
    return [...this.known.values()].filter(({ isReachable }) => isReachable);
  }

  private look(): Promise<void> {
    return (this.looking ??= this.destination
      .locate(this.bus, { timeoutMs: LOOK_TIMEOUT_MS })
      .then(({ url, token }) => this.note(this.fixedUrl ?? url, token))
      // `/readyz` reports a service that is away, and so does each request that finds none.
      .catch(() => undefined)
      .finally(() => delete this.looking));
  }

  private note(url: string, token?: string): void {
    const now = Date.now();
    this.known.set(url, { url, token, seenAt: now, isReachable: true });
    for (const replica of this.known.values())
      if (now - replica.seenAt > FORGET_AFTER_MS) this.known.delete(replica.url);
  }
}
