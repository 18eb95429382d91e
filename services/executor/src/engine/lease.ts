import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { defineTable, EventStore, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';

const RENEW_MS = 1000;
const LEASE_MS = 6000;

export const leaseRows = defineTable<{ holder: string; expiresAt: Date }>('leases', {
  holder: { type: 'uuid', primary: true },
  expiresAt: { type: 'timestamptz' },
});

/** One lease covers all the runs that this replica holds, so holding a run costs no write of its own. */
@Injectable()
export class Lease {
  readonly holder = randomUUID();
  private renewals?: Repeating;
  private renewedAt = 0;
  private unsureUntil = 0;
  /** The latest stretch in which the lease is sure not to have run out. */
  private held = { from: 0, until: 0 };

  constructor(
    private readonly store: EventStore,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  /**
   * After the database was away every lease has run out, although the replicas live. One that has just missed its own
   * renewals gives the others time to renew theirs.
   */
  get mayJudgeOthers(): boolean {
    const now = performance.now();
    return now >= this.unsureUntil && now - this.renewedAt < LEASE_MS / 2;
  }

  /** If so, no other replica has had a reason to take a run from this one since `time`, of `performance.now`. */
  hasHeldSince(time: number): boolean {
    return this.held.from <= time && performance.now() < this.held.until;
  }

  async take(): Promise<void> {
    this.renewedAt = performance.now();
    await this.renew();
    this.renewals = repeat(
      RENEW_MS,
      () => this.renew(),
      (err) => this.logger.warn({ err }, 'Could not renew the lease'),
    );
  }

  /** Lets other replicas take over at once. */
  async release(): Promise<void> {
    await this.renewals?.stop();
    await this.store.manager
      .query('DELETE FROM executor.leases WHERE holder = $1 OR expires_at < now()', [this.holder])
      .catch((err: unknown) => this.logger.warn({ err }, 'The lease is left to run out'));
  }

  private async renew(): Promise<void> {
    const askedAt = performance.now();
    await this.store.manager.query(
      `INSERT INTO executor.leases VALUES ($1, now() + $2 * interval '1 millisecond')
       ON CONFLICT (holder) DO UPDATE SET expires_at = excluded.expires_at`,
      [this.holder, LEASE_MS],
    );
    const now = performance.now();
    if (now - this.renewedAt >= LEASE_MS / 2) this.unsureUntil = now + LEASE_MS / 2;
    this.renewedAt = now;
    this.held = { from: now < this.held.until ? this.held.from : now, until: askedAt + LEASE_MS };
  }
}
