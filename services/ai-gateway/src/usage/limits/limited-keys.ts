import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { keyLimited } from '@warren/contracts';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, LOGGER, type Logger } from '@warren/runtime';
import { keyLimits } from './limits-stream.ts';

/** Only after a lost notice does a replica take this long to learn of a key's first limits. */
const RELOAD_MS = 5000;

/** Which keys have limits, so that the calls of all others need no query. */
@Injectable()
export class LimitedKeys implements OnModuleInit, OnModuleDestroy {
  private ids = new Set<string>();
  private readonly addedSinceRead = new Set<string>();
  private reloading?: Repeating;

  constructor(
    private readonly store: EventStore,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.bus.listen(keyLimited, ({ keyId }) => this.add(keyId));
    await this.reload();
    this.reloading = repeat(
      RELOAD_MS,
      () => this.reload(),
      (err) => this.logger.warn({ err }, 'Could not read which keys have limits'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.reloading?.stop();
  }

  /** May still be true for a moment after the limits were removed. */
  has(keyId: string): boolean {
    return this.ids.has(keyId);
  }

  announce(keyId: string): void {
    this.add(keyId);
    this.bus.notify(keyLimited, { keyId });
  }

  private add(keyId: string): void {
    this.ids.add(keyId);
    this.addedSinceRead.add(keyId);
  }

  private async reload(): Promise<void> {
    this.addedSinceRead.clear();
    const rows = await this.store.manager.find(keyLimits, { select: { keyId: true } });
    this.ids = new Set([...rows.map(({ keyId }) => keyId), ...this.addedSinceRead]);
  }
}
