import { type Deployment, limits, listDeployments } from '@warren/contracts';
import { repeat, type Repeating } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import type { Logger } from 'pino';

const RETRY_MS = 1000;
/** Heals what nothing else reports, such as a message that was dead-lettered. */
const AGAIN_AFTER_MS = 10 * 60_000;
const PAGE_TIMEOUT_MS = 5000;

/** Asks the executor for every deployment whenever a copy may be behind: at start, after a reconnect, and at times. */
export class DeploymentRefill {
  private dueAt = 0;
  private refilling?: Promise<void>;
  private background?: Repeating;

  constructor(
    private readonly bus: Bus,
    private readonly logger: Logger,
    private readonly apply: (all: Deployment[]) => Promise<void>,
  ) {}

  start(): void {
    this.bus.onReconnect(() => (this.dueAt = 0));
    let failures = 0;
    this.background = repeat(
      RETRY_MS,
      async () => {
        if (Date.now() >= this.dueAt) await this.now();
        failures = 0;
      },
      (err) => {
        // The first attempts are expected to fail when the executor starts later.
        if (++failures % 60 === 10) this.logger.warn({ err }, 'Could not fetch the deployments from the executor');
      },
    );
  }

  async stop(): Promise<void> {
    await this.background?.stop();
  }

  now(): Promise<void> {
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
    await this.apply(all);
    this.dueAt = Date.now() + AGAIN_AFTER_MS;
  }
}
