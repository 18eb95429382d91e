import { Injectable } from '@nestjs/common';
import { masked, type ResolvedEnvironment } from '@warren/app-environment';
import { type AppDetails, type AppState, type AppSummary, describeFault } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { STAND_IN_KEY } from './app-key.ts';
import { AppVault } from './app-vault.ts';
import { type App, liveRevision } from './app.ts';
import type { Draft } from './draft.ts';
import { Environments } from './environments.ts';
import { appVitals, holdsLease, type Vitals } from './vitals.ts';

export function stateOf(app: App, vitals: Vitals | null | undefined): AppState {
  const [newest] = app.revisions;
  if (!newest) return app.localRun && holdsLease(vitals) ? 'local' : 'stopped';
  if (newest.state === 'deploying') return 'deploying';
  return newest.state === 'live' && !vitals?.outage ? 'running' : 'failed';
}

export function toSummary(app: App, vitals: Vitals | null | undefined): AppSummary {
  const { id, name, access, host, addons, hasPendingChanges, makerId, keyId, createdAt, updatedAt } = app;
  const [newest] = app.revisions;
  const state = stateOf(app, vitals);
  const causes = state === 'failed' ? [newest?.cause, vitals?.outage] : [];
  return {
    ...{ id, name, state, access, addons, hasPendingChanges, makerId, keyId, createdAt, updatedAt },
    url: `${host}/api/proxy/${id}`,
    viewUrl: `${host}/apps/${id}/view`,
    revision: newest?.number ?? null,
    liveRevision: liveRevision(app)?.number ?? null,
    cause: causes.filter(Boolean).join(' ') || null,
    image: newest?.image ?? null,
  };
}

export function toShownEnvironment({ variables, warnings }: ResolvedEnvironment) {
  return {
    variables: variables
      .map(masked)
      .map(({ name, value, source, secret, buildtime }) => ({ name, value, source, secret, buildtime })),
    warnings: warnings.map(describeFault),
  };
}

@Injectable()
export class AppViews {
  constructor(
    private readonly vault: AppVault,
    private readonly environments: Environments,
  ) {}

  /** What the stored draft gives, with a stand-in for the key. */
  async environment(manager: EntityManager, app: App): Promise<ResolvedEnvironment & { draft: Draft }> {
    const draft = await this.vault.draft(manager, app);
    const place = app.revisions.length > 0 ? 'pod' : 'local';
    const resolved = await this.environments.resolve(manager, { app, draft, key: STAND_IN_KEY, place });
    return { ...resolved, draft };
  }

  async details(manager: EntityManager, app: App): Promise<AppDetails> {
    const environment = await this.environment(manager, app);
    const { manifest, user } = environment.draft;
    return {
      ...toSummary(app, await manager.findOneBy(appVitals, { appId: app.id })),
      ...toShownEnvironment(environment),
      declared: manifest.env.map(({ value, ...declaration }) => declaration),
      setByUser: user.map(({ name }) => name),
      replicas: manifest.replicas,
      revisions: app.revisions.map(({ addons, hasServed, ...revision }) => revision),
    };
  }
}
