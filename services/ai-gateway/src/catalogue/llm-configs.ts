import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { defineNotice, idSchema, type LlmConfig, modelIdSchema } from '@warren/contracts';
import { advance, emptyStream, EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { In } from 'typeorm';
import { z } from 'zod';
import { listed, streamIdOf } from './entries/entry-kind.ts';
import { configurations } from './kinds.ts';

/** Only a lost notice lets a copy get this old. */
const FRESH_MS = 5000;
const COPIES_PER_ORGANISATION = 1000;

const llmConfigsChanged = defineNotice({
  routingKey: 'ai-gateway.llm-config.changed.v1',
  payload: z.object({ organisationId: idSchema }),
});

interface Copy {
  chain: LlmConfig[];
  freshUntil: number;
}

/** LLM configurations as inference needs them: each with its fallbacks after it, and from memory. */
@Injectable()
export class LlmConfigs implements OnModuleInit {
  private readonly organisations = new LRUCache<string, Map<string, Copy>>({ max: 1000 });

  constructor(
    private readonly store: EventStore,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.bus.listen(llmConfigsChanged, ({ organisationId }) => void this.organisations.delete(organisationId));
    this.bus.onReconnect(() => this.organisations.clear());
  }

  /** The configuration of that name, or else the only one with that model. Empty if there is neither. */
  find(organisationId: string, nameOrModel: string): LlmConfig[] | Promise<LlmConfig[]> {
    return this.cached(organisationId, `now ${nameOrModel}`, () => this.readCurrent(organisationId, nameOrModel));
  }

  /** A configuration as it was at `version`, with those of its fallbacks that still exist, as they are now. */
  at(organisationId: string, name: string, version: number): LlmConfig[] | Promise<LlmConfig[]> {
    return this.cached(organisationId, `${version} ${name}`, () => this.readPinned(organisationId, name, version));
  }

  /** In order of name. */
  list(organisationId: string): Promise<LlmConfig[]> {
    return configurations.find(this.store.manager, { organisationId });
  }

  /** Drops the organisation's copies, here at once, and on other replicas as the notice reaches them. */
  changed(organisationId: string): void {
    this.organisations.delete(organisationId);
    this.bus.notify(llmConfigsChanged, { organisationId });
  }

  private cached(organisationId: string, key: string, read: () => Promise<LlmConfig[]>) {
    let copies = this.organisations.get(organisationId);
    if (!copies || copies.size > COPIES_PER_ORGANISATION) {
      this.organisations.set(organisationId, (copies = new Map<string, Copy>()));
    }
    const copy = copies.get(key);
    // A read that a change overtakes fills a map that has been dropped.
    return copy && Date.now() < copy.freshUntil ? copy.chain : refresh(copies, key, read);
  }

  private async readCurrent(organisationId: string, nameOrModel: string): Promise<LlmConfig[]> {
    if (!modelIdSchema.safeParse(nameOrModel).success) return [];
    const matches = await configurations.find(this.store.manager, [
      { organisationId, name: nameOrModel },
      { organisationId, model: nameOrModel },
    ]);
    const config = matches.length === 1 ? matches[0] : matches.find(({ name }) => name === nameOrModel);
    return config ? this.withFallbacks(organisationId, config) : [];
  }

  private async readPinned(organisationId: string, name: string, version: number): Promise<LlmConfig[]> {
    if (!modelIdSchema.safeParse(name).success) return [];
    const { stream } = configurations;
    const id = streamIdOf({ organisationId, name });
    const events = await this.store.read(stream, id);
    const pinned = advance(stream, emptyStream(stream, id), events.slice(0, version));
    if (!pinned.state || pinned.version !== version) return [];
    // Once an owner has turned the log off, it is off for runs under way too.
    const logPrompts = advance(stream, emptyStream(stream, id), events).state?.settings.logPrompts ?? false;
    return this.withFallbacks(organisationId, { ...listed(name, version, pinned.state), logPrompts });
  }

  private async withFallbacks(organisationId: string, config: LlmConfig): Promise<LlmConfig[]> {
    if (config.fallbacks.length === 0) return [config];
    const found = await configurations.find(this.store.manager, { organisationId, name: In(config.fallbacks) });
    return [config, ...config.fallbacks.flatMap((fallback) => found.filter(({ name }) => name === fallback))];
  }
}

/** A miss is never kept, so a new configuration works at once. While one caller reads, others use the old copy. */
async function refresh(copies: Map<string, Copy>, key: string, read: () => Promise<LlmConfig[]>): Promise<LlmConfig[]> {
  const old = copies.get(key);
  const freshUntil = Date.now() + FRESH_MS;
  if (old) old.freshUntil = freshUntil;
  try {
    const chain = await read();
    if (chain.length > 0) copies.set(key, { chain, freshUntil });
    else copies.delete(key);
    return chain;
  } catch (error) {
    if (old) return old.chain;
    throw error;
  }
}
