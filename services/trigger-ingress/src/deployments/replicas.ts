import { randomUUID } from 'node:crypto';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { deploymentsChanged, deploymentsChangeHeard } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';

const RENEW_EVERY_MS = 3000;
const LISTED_FOR = `interval '10 seconds'`;

/** The list of the replicas that may be serving from a cache, and so the ones that a deployment has to wait for. */
@Injectable()
export class Replicas implements OnModuleInit {
  private renewedAt = -Infinity;
  private readonly awaited = new Map<string, (address: string) => void>();

  constructor(
    private readonly store: EventStore,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.bus.listen(deploymentsChangeHeard, ({ changeId, address }) => this.awaited.get(changeId)?.(address));
  }

  /** Comes before each check of the cache, so that a replica which is not listed has no cache that it trusts. */
  async stayListed(): Promise<void> {
    const now = performance.now();
    if (now - this.renewedAt < RENEW_EVERY_MS) return;
    await this.store.manager.query(
      `INSERT INTO ingress.replicas VALUES ($1, now() + ${LISTED_FOR})
       ON CONFLICT (address) DO UPDATE SET expires_at = excluded.expires_at`,
      [this.bus.address],
    );
    this.renewedAt = now;
  }

  async leave(): Promise<void> {
    await this.store.manager.query('DELETE FROM ingress.replicas WHERE address = $1 OR expires_at < now()', [
      this.bus.address,
    ]);
  }

  /** The other replica is told that this one has heard as soon as `listener` returns. */
  onChange(listener: () => void): Promise<void> {
    return this.bus.listen(deploymentsChanged, ({ changeId, replyTo }) => {
      listener();
      this.bus.notify(deploymentsChangeHeard, { changeId, address: this.bus.address }, { to: replyTo });
    });
  }

  /** Resolves when every other replica has heard of the change, or else after `atMostMs`. */
  async announceChange(atMostMs: number): Promise<void> {
    const others = await this.store.manager.query<{ address: string }[]>(
      'SELECT address FROM ingress.replicas WHERE address <> $1 AND expires_at > now()',
      [this.bus.address],
    );
    if (others.length === 0) return;
    const silent = new Set(others.map(({ address }) => address));
    const changeId = randomUUID();
    await new Promise<void>((resolve) => {
      const finish = () => {
        clearTimeout(timer);
        this.awaited.delete(changeId);
        resolve();
      };
      const timer = setTimeout(finish, atMostMs);
      this.awaited.set(changeId, (address) => {
        if (silent.delete(address) && silent.size === 0) finish();
      });
      this.bus.notify(deploymentsChanged, { changeId, replyTo: this.bus.address });
    });
  }
}
