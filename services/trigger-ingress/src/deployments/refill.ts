import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Refusal } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS, DeploymentRefill, LOGGER, type Logger } from '@warren/runtime';
import { DeploymentCache } from './deployment-cache.ts';
import { DeploymentCopy } from './deployment-copy.ts';

/** Keeps the copy of the deployments whole, whatever messages are lost. */
@Injectable()
export class Refill implements OnApplicationBootstrap, OnModuleDestroy {
  private isUsable = false;
  private readonly refill: DeploymentRefill;

  constructor(
    private readonly copy: DeploymentCopy,
    cache: DeploymentCache,
    @Inject(BUS) bus: Bus,
    @Inject(LOGGER) logger: Logger,
  ) {
    this.refill = new DeploymentRefill(bus, logger, async (all) => {
      await copy.apply(all);
      cache.distrust();
      this.isUsable = true;
    });
  }

  async onApplicationBootstrap(): Promise<void> {
    this.isUsable = !(await this.copy.isEmpty());
    this.refill.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.refill.stop();
  }

  /** An empty copy may be a lost one. Until the executor has been asked, no route is known to be free. */
  async ensureUsable(): Promise<void> {
    if (this.isUsable) return;
    await this.refill.now().catch(() => {
      throw new Refusal('Unavailable', 'The triggers are still being loaded.');
    });
  }
}
