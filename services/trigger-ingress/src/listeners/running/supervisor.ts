import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { Deployment } from '@warren/contracts';
import { EventStore, isOutage, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger, ServiceContext } from '@warren/runtime';
import { DeploymentCache } from '../../deployments/deployment-cache.ts';
import type { Directory } from '../../deployments/directory.ts';
import { listenerTypes } from '../listener-kinds.ts';
import { claimLeases, dropLeftovers, type Lease, LEASE_MS, releaseLease, renewLeases } from './leases.ts';
import { PollRequests } from './poll-requests.ts';
import type { Runner } from './runner.ts';
import { Runners } from './runners.ts';

/** Most passes find the same deployments in memory, and end there. */
const PASS_EVERY_MS = 50;
const SYNC_EVERY_MS = 1000;

interface Held {
  lease: Lease;
  runner: Runner;
  ended: Promise<void>;
}

/** Runs on this replica the listeners that no other has, and stops those that it should not have any more. */
@Injectable()
export class Supervisor implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly held = new Map<string, Held>();
  private directory?: Directory;
  private syncedAt = -Infinity;
  private expiry?: NodeJS.Timeout;
  private background?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly cache: DeploymentCache,
    private readonly runners: Runners,
    private readonly requests: PollRequests,
    private readonly context: ServiceContext,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.background = repeat(PASS_EVERY_MS, () => this.pass(), this.report);
    this.context.stopping.addEventListener('abort', this.stopAll);
  }

  async onModuleDestroy(): Promise<void> {
    await this.background?.stop();
    clearTimeout(this.expiry);
    this.stopAll();
    await Promise.all([...this.held.values()].map(({ ended }) => ended));
  }

  poke(workflowId: string): void {
    this.held.get(workflowId)?.runner.poke();
  }

  private async pass(): Promise<void> {
    if (this.context.stopping.aborted) return;
    const directory = await this.cache.current();
    const hasChanged = directory !== this.directory;
    if (!hasChanged && performance.now() - this.syncedAt < SYNC_EVERY_MS) return;
    this.directory = directory;
    this.syncedAt = performance.now();

    for (const [id, { lease, runner }] of this.held) if (directory.get(id)?.revision !== lease.revision) runner.stop();
    await this.renew();
    const all = listenerTypes.flatMap((type) => directory.ofType(type));
    await this.claim(all.filter(({ state, workflowId }) => state === 'enabled' && !this.held.has(workflowId)));
    // For a notice that was lost.
    if (this.held.size > 0) for (const workflowId of await this.requests.waitingWorkflows()) this.poke(workflowId);
    if (hasChanged) await dropLeftovers(this.store.manager);
  }

  private async renew(): Promise<void> {
    const held = [...this.held.values()];
    const leases = held.map(({ lease }) => lease);
    const validUntil = performance.now() + LEASE_MS;
    if (leases.length > 0) {
      const kept = await renewLeases(this.store.manager, leases);
      for (const { lease, runner } of held) if (!kept.has(lease.token)) runner.stop();
    }
    // Cut off from the database, it closes its connections by the time that another replica may open them.
    clearTimeout(this.expiry);
    this.expiry = setTimeout(this.stopAll, Math.max(0, validUntil - performance.now()));
  }

  private async claim(wanted: Deployment[]): Promise<void> {
    if (wanted.length === 0) return;
    const leases = new Map((await claimLeases(this.store.manager, wanted)).map((lease) => [lease.workflowId, lease]));
    for (const deployment of wanted) {
      const lease = leases.get(deployment.workflowId);
      if (!lease) continue;
      const runner = this.runners.create(deployment, lease);
      this.held.set(lease.workflowId, { lease, runner, ended: this.hold(lease, runner) });
    }
  }

  private async hold(lease: Lease, runner: Runner): Promise<void> {
    await runner.run().catch(this.report);
    await releaseLease(this.store.manager, lease).catch(this.report);
    this.held.delete(lease.workflowId);
    this.syncedAt = -Infinity;
  }

  private readonly stopAll = () => {
    for (const { runner } of this.held.values()) runner.stop();
  };

  private readonly report = (err: unknown) => {
    if (!isOutage(err)) this.logger.error({ err }, 'Could not look after the listeners');
  };
}
