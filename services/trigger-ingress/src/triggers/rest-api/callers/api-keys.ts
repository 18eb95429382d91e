import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { authenticateKey, configChanged, hashApiKey } from '@warren/contracts';
import { type Bus, BusError } from '@warren/messaging';
import { BUS, presentedKey } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { rejectForNow } from '../../../deliveries/rejection.ts';
import type { Call } from '../../../http/call.ts';
import { type Authenticator, type Caller, unauthenticated } from './caller.ts';

/** Only a lost notice lets an answer get this old. */
const FRESH_MS = 30_000;
/** While config is away, one call in this time waits for it, and the others use the old answer. */
const RETRY_MS = 5000;

interface Key {
  caller: Caller;
  expiresAt: number;
}

interface Entry {
  organisationId: string;
  key?: Key;
  freshUntil: number;
  loading?: Promise<Key | undefined>;
}

/** Warren's own keys. Those that worked are remembered, so that the hot path makes no call for them. */
@Injectable()
export class ApiKeys implements Authenticator, OnModuleInit {
  readonly requiredScopes = ['triggers:call'];
  private readonly entries = new LRUCache<string, Entry>({ max: 10_000 });

  constructor(@Inject(BUS) private readonly bus: Bus) {}

  async onModuleInit(): Promise<void> {
    await this.bus.listen(configChanged, ({ organisationId }) => {
      for (const [id, entry] of [...this.entries]) if (entry.organisationId === organisationId) this.entries.delete(id);
    });
    this.bus.onReconnect(() => {
      for (const entry of this.entries.values()) entry.freshUntil = 0;
    });
  }

  async identify(call: Call): Promise<Caller> {
    const given = presentedKey(call.request.headers);
    if (given === undefined) throw unauthenticated('The call has no API key.');
    const key = await this.find(call.deployment.organisationId, hashApiKey(given));
    // The owner reads this, so it does not say whether the key is another organisation's.
    if (!key || key.expiresAt <= Date.now()) throw unauthenticated('The API key is unknown, revoked or expired.');
    return key.caller;
  }

  private find(organisationId: string, keyHash: string): Key | Promise<Key | undefined> {
    const id = organisationId + keyHash;
    const entry = this.entries.get(id) ?? { organisationId, freshUntil: 0 };
    if (entry.key && Date.now() < entry.freshUntil) return entry.key;
    this.entries.set(id, entry);
    return (entry.loading ??= this.load(entry, keyHash).finally(() => {
      delete entry.loading;
      // Guesses are not kept, so they push no real key out.
      if (!entry.key) this.entries.delete(id);
    }));
  }

  private async load(entry: Entry, keyHash: string): Promise<Key | undefined> {
    entry.freshUntil = Date.now() + RETRY_MS;
    try {
      entry.key = await this.ask(entry.organisationId, keyHash, entry.key ? 1000 : undefined);
      entry.freshUntil = Date.now() + FRESH_MS;
    } catch (error) {
      if (error instanceof BusError && error.code === 'Unauthenticated') delete entry.key;
      else if (!entry.key) throw rejectForNow(`The API key cannot be checked: ${(error as Error).message}`);
    }
    return entry.key;
  }

  private async ask(organisationId: string, keyHash: string, timeoutMs?: number): Promise<Key | undefined> {
    const { actor, expiresAt } = await this.bus.call(authenticateKey, { keyHash }, { timeoutMs });
    if (actor.organisationId !== organisationId) return undefined;
    const { keyId, userId, email, role, scopes } = actor;
    return {
      caller: { id: `key:${keyId}`, user: { userId, email, roles: [role] }, scopes },
      expiresAt: expiresAt === null ? Infinity : Date.parse(expiresAt),
    };
  }
}
