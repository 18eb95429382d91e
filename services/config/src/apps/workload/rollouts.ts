import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { appChanged } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { NamedObject, V1Deployment } from '@warren/kube';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { Cluster, type Component, COMPONENT_LABEL, kinds, Reconciling } from '../../cluster/index.ts';
import { Work } from '../../storage/changes.ts';
import { appRows, commandApp } from '../app-stream.ts';
import { AppVault } from '../app-vault.ts';
import { type App, type AppCommand, liveRevision, type Revision, revisionsInUse } from '../app.ts';
import type { Release } from '../draft.ts';
import { outputMask } from '../output-mask.ts';
import { AppSettings } from '../settings.ts';
import { inSnapshot } from '../snapshot.ts';
import { appVitals } from '../vitals.ts';
import { APP_LABEL, objectsOf, secretNameOf } from './objects.ts';
import { outageOf, type Sighting, verdictOn } from './verdict.ts';

const CAUSE_LENGTH = 1000;

interface Deployed {
  app: App;
  newest: Revision;
  releases: Map<number, Release>;
}

/** One line that can be stored and shown, although a container may have written part of it. */
const presentable = (cause: string, { releases }: Deployed) =>
  outputMask(releases.values())(cause)
    .replace(/\p{Cc}+/gu, ' ')
    .slice(0, CAUSE_LENGTH)
    .toWellFormed();

/** Keeps every app's objects in the cluster, and records how its rollouts go. */
@Injectable()
export class Rollouts implements Component, OnModuleInit {
  readonly name = 'app';
  readonly kinds = [kinds.secret, kinds.service, kinds.deployment];
  /** What the last pass applied, and so what it may judge. */
  private deployed: Deployed[] = [];

  constructor(
    private readonly store: EventStore,
    private readonly vault: AppVault,
    private readonly cluster: Cluster,
    private readonly reconciling: Reconciling,
    private readonly settings: AppSettings,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  onModuleInit(): void {
    this.reconciling.keep(this);
  }

  async wanted(): Promise<NamedObject[]> {
    const known = new Map(this.deployed.map((each) => [each.app.id, each]));
    this.deployed = await inSnapshot(this.store, async (manager) => {
      const deployed = [];
      for (const { app } of await manager.find(appRows)) {
        const [newest] = app.revisions;
        if (!newest) continue;
        const releases = new Map<number, Release>();
        for (const { number } of revisionsInUse(app)) {
          // A release never changes, so a pass opens only those that are new.
          const release = known.get(app.id)?.releases.get(number) ?? (await this.vault.release(manager, app, number));
          releases.set(number, release);
        }
        deployed.push({ app, newest, releases });
      }
      return deployed;
    });
    const surroundings = { podDefaults: this.cluster.podDefaults, settings: this.settings.values };
    return this.deployed.flatMap(({ app, releases }) => objectsOf(app, releases, surroundings));
  }

  async observe(refused: Map<string, string>): Promise<boolean> {
    if (this.deployed.length === 0) return false;
    const labels = { [COMPONENT_LABEL]: this.name };
    const deployments = await this.cluster.ask((namespace) =>
      namespace.list<V1Deployment>(kinds.deployment, { labels }),
    );
    const pods = Map.groupBy(await this.cluster.pods(labels), ({ metadata }) => metadata.labels?.[APP_LABEL]);
    const outages = new Map((await this.store.manager.find(appVitals)).map(({ appId, outage }) => [appId, outage]));
    let isBusy = false;
    for (const deployed of this.deployed) {
      const { app, newest } = deployed;
      const sighting = {
        deployment: deployments.find(({ metadata }) => metadata.name === app.id),
        pods: pods.get(app.id) ?? [],
        refusal: refused.get(secretNameOf(app, newest.number)) ?? refused.get(app.id),
      };
      await this.noteOutage(deployed, sighting, outages.get(app.id) ?? null);
      if (newest.state !== 'live') await this.judge(deployed, sighting);
      isBusy ||= newest.state === 'deploying';
    }
    return isBusy;
  }

  private async judge(deployed: Deployed, sighting: Sighting): Promise<void> {
    const { app, newest } = deployed;
    const { number } = newest;
    const verdict = verdictOn(newest, sighting, Date.now());
    if (verdict.state === 'live') await this.record(app, { type: 'RevisionWentLive', number });
    if (verdict.state !== 'failed' || newest.state === 'failed') return;
    const warnings = verdict.askAbout ? await this.cluster.warnings(verdict.askAbout) : [];
    const cause = presentable([verdict.cause, ...warnings.slice(-1)].join(' '), deployed);
    await this.record(app, { type: 'RevisionFailed', number, cause });
  }

  private async noteOutage(deployed: Deployed, sighting: Sighting, known: string | null): Promise<void> {
    const { id: appId } = deployed.app;
    const live = liveRevision(deployed.app);
    const found = live && outageOf(sighting, live.number);
    const outage = found ? presentable(found, deployed) : null;
    if (outage === known) return;
    await this.store.manager.update(appVitals, { appId }, { outage });
    this.bus.notify(appChanged, { appId });
  }

  private async record(app: App, command: AppCommand): Promise<void> {
    await this.store.transaction(async (transaction) => {
      const work = new Work(transaction, null);
      await work.lockOrganisation(app.organisationId);
      if (await transaction.manager.existsBy(appRows, { id: app.id })) await commandApp(work, app, command);
    });
    this.bus.notify(appChanged, { appId: app.id });
  }
}
