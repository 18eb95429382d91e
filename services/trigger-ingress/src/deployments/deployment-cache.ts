import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { type Deployment, parseJson, triggerSchema } from '@warren/contracts';
import { EventStore, isOutage, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { MoreThan } from 'typeorm';
import { OpenTriggers } from '../triggers/open-triggers.ts';
import { TriggerKinds } from '../triggers/trigger-kinds.ts';
import { deployments } from './deployment-tables.ts';
import { Directory, type Listing } from './directory.ts';
import { Replicas } from './replicas.ts';

/** A replica serves from its cache for this long after it began to check it. */
const TRUSTED_MS = 250;
/** Often enough that a request seldom has to wait for a check. */
const CHECK_EVERY_MS = 100;
/** A timer may fire a little early. */
const MARGIN_MS = 10;

/** This replica's view of the deployments. It never serves one that was replaced before `publishChange` resolved. */
@Injectable()
export class DeploymentCache implements OnModuleInit, OnModuleDestroy {
  private readonly listings = new Map<string, Listing>();
  private directory: Directory;
  private lastChange = '0';
  private checkedAt = -Infinity;
  private distrustedAt = -Infinity;
  private checking?: Promise<void>;
  private background?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly replicas: Replicas,
    private readonly kinds: TriggerKinds,
    private readonly triggers: OpenTriggers,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.directory = new Directory([], kinds.sharedPaths);
  }

  async onModuleInit(): Promise<void> {
    await this.replicas.onChange(() => this.distrust());
    this.background = repeat(CHECK_EVERY_MS, () => this.check(), this.report);
  }

  async onModuleDestroy(): Promise<void> {
    await this.background?.stop();
    await this.replicas.leave().catch(this.report);
  }

  async current(): Promise<Directory> {
    const oldestUsable = Math.max(performance.now() - TRUSTED_MS, this.distrustedAt);
    while (this.checkedAt <= oldestUsable) await this.check();
    return this.directory;
  }

  /** Call it after a change is committed. When it resolves, no replica would serve what was there before. */
  async publishChange(): Promise<void> {
    this.distrust();
    await this.replicas.announceChange(TRUSTED_MS + MARGIN_MS);
  }

  distrust(): void {
    this.distrustedAt = performance.now();
  }

  private check(): Promise<void> {
    return (this.checking ??= this.readChanges().finally(() => (this.checking = undefined)));
  }

  private async readChanges(): Promise<void> {
    const startedAt = performance.now();
    await this.replicas.stayListed();
    const rows = await this.store.manager.find(deployments, {
      where: { changeNumber: MoreThan(this.lastChange) },
      order: { changeNumber: 'ASC' },
    });
    for (const { trigger, routes: _, claimedAt, changeNumber, ...row } of rows) {
      this.take({ ...row, trigger: triggerSchema.parse(parseJson(trigger)) }, claimedAt);
      this.lastChange = changeNumber;
    }
    if (rows.length > 0) this.directory = new Directory([...this.listings.values()], this.kinds.sharedPaths);
    this.checkedAt = startedAt;
  }

  private take(deployment: Deployment, claimedAt: Date): void {
    const { workflowId, state, trigger } = deployment;
    if (state === 'deleted') this.listings.delete(workflowId);
    else this.listings.set(workflowId, { deployment, claimedAt, routes: this.kinds.routesOf(trigger) });
    this.triggers.follow(deployment);
  }

  // Readiness and the requests that fail report an outage. Here it would be ten lines a second.
  private readonly report = (err: unknown) => {
    if (!isOutage(err)) this.logger.error({ err }, 'Could not keep up with the deployments');
  };
}
