import { Controller } from '@nestjs/common';
import {
  type AppLocation,
  changeApp,
  deleteApp,
  describeFault,
  getApp,
  invalidInput,
  listApps,
  locateApp,
  requireScope,
} from '@warren/contracts';
import { EventStore, readCursor, toPage } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { In, MoreThan } from 'typeorm';
import { z } from 'zod';
import { Cluster } from '../cluster/index.ts';
import { withdrawKey } from '../keys/key-stream.ts';
import { appRows, commandApp, requireApp } from './app-stream.ts';
import { AppVault } from './app-vault.ts';
import { type App, liveRevision, noSuchApp } from './app.ts';
import { Drafts } from './drafts.ts';
import { inSnapshot } from './snapshot.ts';
import { AppViews, stateOf, toSummary } from './views.ts';
import { appVitals, holdsLease, type Vitals } from './vitals.ts';

const nameKeySchema = z.string().regex(/^\P{Cc}*$/u);

@Controller()
export class AppsController {
  constructor(
    private readonly store: EventStore,
    private readonly drafts: Drafts,
    private readonly views: AppViews,
    private readonly vault: AppVault,
    private readonly cluster: Cluster,
  ) {}

  @Rpc(listApps)
  async list({ actor, limit, cursor }: RequestOf<typeof listApps>) {
    requireScope(actor, 'apps:read');
    const { manager } = this.store;
    const where = { organisationId: actor.organisationId, nameKey: MoreThan(readCursor(nameKeySchema, cursor) ?? '') };
    const rows = await manager.find(appRows, { where, order: { nameKey: 'ASC' }, take: limit + 1 });
    const vitals = await manager.findBy(appVitals, { appId: In(rows.map(({ id }) => id)) });
    const byApp = new Map(vitals.map((each) => [each.appId, each]));
    return toPage(rows, limit, { item: ({ app }) => toSummary(app, byApp.get(app.id)), sortKey: (row) => row.nameKey });
  }

  @Rpc(getApp)
  get({ actor, app }: RequestOf<typeof getApp>) {
    requireScope(actor, 'apps:read');
    return inSnapshot(this.store, async (manager) =>
      this.views.details(manager, await requireApp(manager, actor.organisationId, app)),
    );
  }

  @Rpc(changeApp)
  change({ actor, app: reference, ...change }: RequestOf<typeof changeApp>, context: MessageContext) {
    requireScope(actor, 'apps:write');
    return this.drafts.make(actor, context, async (work) => {
      const { manager } = work.transaction;
      const before = await requireApp(manager, actor.organisationId, reference);
      // A local app's draft may lack required secrets, which its runner supplies. That must not block other changes.
      const known = new Set((await this.views.environment(manager, before)).faults.map(describeFault));
      const { user } = await this.vault.draft(manager, before);
      const neverSet = change.unset.flatMap((name, at) =>
        user.some((each) => each.name === name)
          ? []
          : { field: `unset[${at}]`, message: 'No user has set this variable.' },
      );
      const { app } = await this.drafts.change(work, actor, before, change);
      const { faults } = await this.views.environment(manager, app);
      const added = [...neverSet, ...faults.filter((fault) => !known.has(describeFault(fault)))];
      if (added.length > 0) throw invalidInput(added);
      return this.views.details(manager, app);
    });
  }

  @Rpc(deleteApp)
  async delete({ actor, app: reference }: RequestOf<typeof deleteApp>, context: MessageContext) {
    requireScope(actor, 'apps:write');
    await this.drafts.make(actor, context, async (work) => {
      const { transaction } = work;
      const app = await requireApp(transaction.manager, actor.organisationId, reference);
      await withdrawKey(work, app.keyId);
      await this.vault.eraseAll(transaction, app);
      await transaction.manager.delete(appVitals, { appId: app.id });
      return commandApp(work, app, { type: 'AppDeleted' });
    });
    return {};
  }

  @Rpc(locateApp)
  async locate({ appId }: RequestOf<typeof locateApp>): Promise<AppLocation> {
    const { manager } = this.store;
    const { app } = (await manager.findOneBy(appRows, { id: appId })) ?? {};
    if (!app) throw noSuchApp();
    const vitals = await manager.findOneBy(appVitals, { appId });
    const { id, name, organisationId, makerId, keyId, access } = app;
    const state = stateOf(app, vitals);
    return { id, name, organisationId, makerId, keyId, access, state, target: this.targetOf(app, vitals) };
  }

  private targetOf(app: App, vitals: Vitals | null): AppLocation['target'] {
    if (app.localRun && holdsLease(vitals)) {
      return { url: app.localRun.target, isGuarded: true, until: vitals?.leaseUntil ?? null };
    }
    if (!liveRevision(app) || !this.cluster.isThere) return null;
    return { url: `http://${this.cluster.hostOf(app.id)}`, isGuarded: false, until: null };
  }
}
