import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { type Deployment, limits, listDeployments, Refusal } from '@warren/contracts';
import { repeat, type Repeating } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, LOGGER, type Logger } from '@warren/runtime';
import { DeploymentCache } from './deployment-cache.ts';
import { DeploymentCopy } from './deployment-copy.ts';

const RETRY_MS = 1000;
/** Heals what nothing else reports, such as a message that was dead-lettered. */
const AGAIN_AFTER_MS = 10 * 60_000;
const PAGE_TIMEOUT_MS = 5000;

/** Asks the executor for every deployment whenever the copy may be behind: at start, after a reconnect, and at times. */
@Injectable()
export class Refill implements OnApplicationBootstrap, OnModuleDestroy {
  private isUsable = false;
  private dueAt = 0;
  private refilling?: Promise<void>;
  private background?: Repeating;

  constructor(
    private readonly copy: DeploymentCopy,
    private readonly cache: DeploymentCache,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    this.isUsable = !(await this.copy.isEmpty());
    this.bus.onReconnect(() => (this.dueAt = 0));
    let failures = 0;
    this.background = repeat(
      RETRY_MS,
      async () => {
        if (Date.now() >= this.dueAt) await this.refill();
        failures = 0;
      },
      (err) => {
        // The first attempts are expected to fail when the executor starts later.
        if (++failures % 60 === 10) this.logger.warn({ err }, 'Could not fetch the deployments from the executor');
      },
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.background?.stop();
  }

  /** An empty copy may be a lost one. Until the executor has been asked, no route is known to be free. */
  async ensureUsable(): Promise<void> {
    if (this.isUsable) return;
    await this.refill().catch(() => {
      throw new Refusal('Unavailable', 'The triggers are still being loaded.');
    });
  }

  private refill(): Promise<void> {
    return (this.refilling ??= this.fetchAll().finally(() => (this.refilling = undefined)));
  }

  private async fetchAll(): Promise<void> {
    const all: Deployment[] = [];
    let cursor: string | undefined;
    do {
      const request = { limit: limits.pageSize, cursor };
      const page = await this.bus.call(listDeployments, request, { timeoutMs: PAGE_TIMEOUT_MS });
      all.push(...page.items);
      cursor = page.next ?? undefined;
    } while (cursor);
    await this.copy.apply(all);
    this.cache.distrust();
    this.isUsable = true;
    this.dueAt = Date.now() + AGAIN_AFTER_MS;
  }
}
