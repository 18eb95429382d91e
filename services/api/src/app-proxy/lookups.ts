import { LRUCache } from 'lru-cache';

/** Only a lost notice lets an answer get this old. */
export const FRESH_MS = 30_000;

/** Remembers answers from another service, and shares one call among all who wait for it. */
export class Lookups<Value> {
  private readonly found = new LRUCache<string, { value: Value }>({ max: 10_000, ttl: FRESH_MS });
  /** Apart, so that guesses push no real answer out. */
  private readonly missing = new LRUCache<string, true>({ max: 1000, ttl: FRESH_MS });
  private readonly loading = new Map<string, Promise<Value | undefined>>();

  /** `endOf` gives the instant at which an answer stops being true, if there is one. */
  constructor(private readonly endOf: (value: Value) => string | null | undefined) {}

  get(key: string, load: () => Promise<Value | undefined>): Promise<Value | undefined> {
    const known = this.found.get(key);
    if (known || this.missing.has(key)) return Promise.resolve(known?.value);
    return this.loading.get(key) ?? this.load(key, load);
  }

  /** Forgets the answers that `isStale` picks, and all that were "no" or are on their way. */
  forget(isStale: (value: Value) => boolean): void {
    this.missing.clear();
    this.loading.clear();
    for (const [key, { value }] of [...this.found]) if (isStale(value)) this.found.delete(key);
  }

  private async load(key: string, load: () => Promise<Value | undefined>): Promise<Value | undefined> {
    const loading = load();
    this.loading.set(key, loading);
    try {
      const value = await loading;
      if (this.loading.get(key) === loading) this.remember(key, value);
      return value;
    } finally {
      if (this.loading.get(key) === loading) this.loading.delete(key);
    }
  }

  private remember(key: string, value: Value | undefined): void {
    if (value === undefined) {
      this.missing.set(key, true);
      return;
    }
    const end = this.endOf(value);
    const ttl = Math.min(FRESH_MS, end ? Date.parse(end) - Date.now() : Infinity);
    if (ttl > 0) this.found.set(key, { value }, { ttl });
  }
}
