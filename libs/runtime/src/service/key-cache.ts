import { type Actor, authenticateKey, configChanged, hashApiKey } from '@warren/contracts';
import { type Bus, BusError } from '@warren/messaging';
import { LRUCache } from 'lru-cache';

/** Only a lost notice lets an answer get this old. */
const FRESH_MS = 30_000;
/** While config is away, one call in this time waits for it, and the others use the old answer. */
const RETRY_MS = 5000;

interface Entry {
  actor: Actor;
  expiresAt: number;
  freshUntil: number;
}

/** Warren's own API keys. Those that worked are remembered, so that the hot path makes no call for them. */
export class KeyCache {
  /** Guesses are not kept, so they push no real key out. */
  private readonly entries = new LRUCache<string, Entry>({ max: 10_000 });
  private readonly loading = new Map<string, Promise<Entry | undefined>>();
  private changes = 0;

  constructor(private readonly bus: Bus) {}

  async start(): Promise<void> {
    await this.bus.listen(configChanged, ({ organisationId }) => {
      this.changes++;
      this.loading.clear();
      for (const [keyHash, { actor }] of [...this.entries]) {
        if (actor.organisationId === organisationId) this.entries.delete(keyHash);
      }
    });
    this.bus.onReconnect(() => {
      for (const entry of this.entries.values()) entry.freshUntil = 0;
    });
  }

  /** Who the key acts for, unless it is unknown, revoked or expired. Rejects if it is new and config is away. */
  async actorOf(key: string): Promise<Actor | undefined> {
    const keyHash = hashApiKey(key);
    const cached = this.entries.get(keyHash);
    const entry = cached && Date.now() < cached.freshUntil ? cached : await this.loadOnce(keyHash, cached);
    return entry && Date.now() < entry.expiresAt ? entry.actor : undefined;
  }

  private loadOnce(keyHash: string, stale: Entry | undefined): Promise<Entry | undefined> {
    const loading = this.loading.get(keyHash) ?? this.load(keyHash, stale).finally(() => this.loading.delete(keyHash));
    this.loading.set(keyHash, loading);
    return loading;
  }

  private async load(keyHash: string, stale: Entry | undefined): Promise<Entry | undefined> {
    const { changes } = this;
    if (stale) stale.freshUntil = Date.now() + RETRY_MS;
    try {
      const { actor, expiresAt } = await this.bus.call(authenticateKey, { keyHash }, { timeoutMs: stale && 1000 });
      // A notice that overtook the answer may have been of this key's revocation.
      const freshUntil = changes === this.changes ? Date.now() + FRESH_MS : 0;
      const entry = { actor, expiresAt: expiresAt === null ? Infinity : Date.parse(expiresAt), freshUntil };
      this.entries.set(keyHash, entry);
      return entry;
    } catch (error) {
      const isRefused = error instanceof BusError && error.code === 'Unauthenticated';
      if (isRefused) this.entries.delete(keyHash);
      else if (!stale) throw error;
      return isRefused ? undefined : stale;
    }
  }
}
