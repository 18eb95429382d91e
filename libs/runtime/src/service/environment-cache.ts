import { configChanged, type Environment, resolveEnvironment } from '@warren/contracts';
import type { Bus, RequestOf } from '@warren/messaging';
import { LRUCache } from 'lru-cache';

/** Only a lost notice lets a copy get this old. */
const FRESH_MS = 30_000;
/** While config is away, one caller in this time waits for it, and the others use the old copy. */
const RETRY_MS = 5000;

interface Entry {
  value?: Environment;
  freshUntil: number;
  loading?: Promise<Environment>;
}

/** Organisations' secrets and variables, kept in memory only, so that the hot path makes no call for them. */
export class EnvironmentCache {
  private readonly organisations = new LRUCache<string, Map<string, Entry>>({ max: 1000 });

  constructor(private readonly bus: Bus) {}

  async start(): Promise<void> {
    await this.bus.listen(configChanged, ({ organisationId }) => void this.organisations.delete(organisationId));
    this.bus.onReconnect(() => {
      for (const entries of this.organisations.values()) for (const entry of entries.values()) entry.freshUntil = 0;
    });
  }

  /**
   * All variables, and those of `secrets` and `addons` that exist. It gives the same object until something changes, so callers may
   * key what they derive on it.
   */
  get(
    organisationId: string,
    secrets: readonly string[],
    addons: readonly string[] = [],
  ): Environment | Promise<Environment> {
    const entry = this.entryOf(organisationId, [secrets.join(), ...addons].join('\n'));
    if (entry.value && Date.now() < entry.freshUntil) return entry.value;
    const request = { organisationId, secrets: [...secrets], ...(addons.length > 0 && { addons: [...addons] }) };
    return (entry.loading ??= this.load(entry, request).finally(() => delete entry.loading));
  }

  private entryOf(organisationId: string, key: string): Entry {
    let entries = this.organisations.get(organisationId);
    if (!entries) this.organisations.set(organisationId, (entries = new Map<string, Entry>()));
    let entry = entries.get(key);
    if (!entry) entries.set(key, (entry = { freshUntil: 0 }));
    return entry;
  }

  private async load(entry: Entry, request: RequestOf<typeof resolveEnvironment>): Promise<Environment> {
    if (entry.value) entry.freshUntil = Date.now() + RETRY_MS;
    try {
      const timeoutMs = entry.value ? 1000 : undefined;
      const value = await this.bus.call(resolveEnvironment, request, { timeoutMs });
      const { secrets, addons = [] } = request;
      const isWhole =
        secrets.every((name) => Object.hasOwn(value.secrets, name)) &&
        addons.every((name) => Object.hasOwn(value.addons ?? {}, name));
      entry.freshUntil = isWhole ? Date.now() + FRESH_MS : 0;
      return (entry.value = value);
    } catch (error) {
      if (entry.value) return entry.value;
      throw error;
    }
  }
}
