import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import { type Logger, LOGGER } from '@warren/runtime';
import { LessThan } from 'typeorm';
import { fromNow, IDLE_MS } from './session-life.ts';
import { sessionRows } from './tables.ts';

const EVERY_MS = 10 * 60_000;
const EXPIRING = ['app_grants', 'password_links', 'sessions', 'sign_in_attempts'];

/** Deletes what has expired. It only saves room: every reader checks the time itself. */
@Injectable()
export class Sweep implements OnModuleInit, OnApplicationShutdown {
  private passes?: Repeating;

  constructor(
    private readonly store: EventStore,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.passes = repeat(
      EVERY_MS,
      () => this.pass(),
      (err) => this.logger.warn({ err }, 'Could not delete ended sessions'),
    );
  }

  async onApplicationShutdown(): Promise<void> {
    await this.passes?.stop();
  }

  private async pass(): Promise<void> {
    const { manager } = this.store;
    for (const table of EXPIRING) await manager.query(`DELETE FROM config.${table} WHERE expires_at < now()`);
    await manager.delete(sessionRows, { lastUsedAt: LessThan(fromNow(-IDLE_MS)) });
  }
}
