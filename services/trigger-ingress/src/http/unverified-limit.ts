import { LRUCache } from 'lru-cache';
import type { Arrival } from '../deliveries/intake.ts';

const REFUSALS_PER_WINDOW = 30;
const WINDOW_MS = 60_000;

/** Counts refusals of senders that did not prove who they are. In memory, so that a flood costs the database nothing. */
export class UnverifiedLimit {
  private readonly windows = new LRUCache<string, { refusals: number; endsAt: number }>({ max: 10_000 });

  /** Counts one refusal. Past the limit, gives the seconds until the window ends. */
  count({ deployment, clientAddress }: Arrival): number | undefined {
    const key = `${deployment.workflowId} ${clientAddress}`;
    const now = performance.now();
    let window = this.windows.get(key);
    if (!window || window.endsAt <= now) this.windows.set(key, (window = { refusals: 0, endsAt: now + WINDOW_MS }));
    return ++window.refusals > REFUSALS_PER_WINDOW ? (window.endsAt - now) / 1000 : undefined;
  }
}
