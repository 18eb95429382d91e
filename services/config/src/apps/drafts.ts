import { randomInt } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { type Actor, appChanged, appLimits, Refusal, requireScope } from '@warren/contracts';
import type { Bus, MessageContext } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import type { EntityManager } from 'typeorm';
import { AddonConnections } from '../addons/addon-connections.ts';
import { Reconciling } from '../cluster/index.ts';
import { withdrawKey } from '../keys/key-stream.ts';
import { Changes, type Work } from '../storage/changes.ts';
import { issueAppKey, keyWorks } from './app-key.ts';
import { appRows, commandApp, findApp } from './app-stream.ts';
import { AppVault } from './app-vault.ts';
import { type App, usesAddon } from './app.ts';
import { differences, type Draft, type Edit, edited, emptyDraft } from './draft.ts';
import { appVitals } from './vitals.ts';

export interface Change extends Edit {
  bind?: string[];
  unbind?: string[];
  access?: App['access'];
}

/** An app, and its draft. */
export interface Drafted {
  app: App;
  draft: Draft;
}

export const newAppId = () => `app-${Array.from({ length: 12 }, () => randomInt(36).toString(36)).join('')}`;

/** The steps that deployments, local runs and changes of variables share. */
@Injectable()
export class Drafts implements OnModuleInit {
  constructor(
    private readonly changes: Changes,
    private readonly vault: AppVault,
    private readonly addons: AddonConnections,
    private readonly reconciling: Reconciling,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  onModuleInit(): void {
    this.addons.addUsers(async (manager, organisationId, addonId) => {
      const rows = await manager.find(appRows, { where: { organisationId }, order: { nameKey: 'ASC' } });
      return rows.filter(({ app }) => usesAddon(app, addonId)).map(({ app }) => app.name);
    });
  }

  /** One transaction, after which the proxy and the cluster are told. */
  async make<Result extends { id: string }>(
    actor: Actor,
    context: MessageContext,
    change: (work: Work) => Promise<Result>,
  ): Promise<Result> {
    const result = await this.changes.make(actor, context, change);
    this.bus.notify(appChanged, { appId: result.id });
    this.reconciling.poke();
    return result;
  }

  async findOrCreate(work: Work, actor: Actor, name: string): Promise<App> {
    const { organisationId, userId: makerId } = actor;
    const { transaction } = work;
    const found = await findApp(transaction.manager, organisationId, name);
    if (found) return found;
    const id = newAppId();
    const { keyId, key } = await issueAppKey(work, actor, name);
    const command = { type: 'AppCreated', appId: id, organisationId, name, makerId, keyId } as const;
    const app = await commandApp(work, { id, organisationId }, command);
    await this.vault.writeKey(transaction, app, key);
    await this.vault.writeDraft(transaction, app, emptyDraft());
    await transaction.manager.insert(appVitals, { appId: id });
    return app;
  }

  /** The app's key, or a new one if that no longer works. */
  async workingKey(work: Work, actor: Actor, app: App): Promise<string> {
    const { transaction } = work;
    if (await keyWorks(transaction.manager, app.keyId)) return this.vault.key(transaction.manager, app);
    await withdrawKey(work, app.keyId);
    const { keyId, key } = await issueAppKey(work, actor, app.name);
    await this.vault.writeKey(transaction, app, key);
    await commandApp(work, app, { type: 'KeyReplaced', keyId });
    return key;
  }

  /** The ids of the add-ons after a change. Binding one gives away its password, so that takes the add-ons' scope too. */
  async bindings(
    manager: EntityManager,
    actor: Actor,
    bound: string[],
    { bind = [], unbind = [] }: Change,
  ): Promise<string[]> {
    const added = (await this.addons.idsOf(manager, actor.organisationId, bind)).filter((id) => !bound.includes(id));
    if (added.length > 0) requireScope(actor, 'addons:write');
    const removed = await this.addons.idsOf(manager, actor.organisationId, unbind);
    const addons = [...bound, ...added].filter((id) => !removed.includes(id));
    if (addons.length > appLimits.addons) {
      throw new Refusal('InvalidInput', `An app can be bound to ${appLimits.addons} add-ons at most.`);
    }
    return addons;
  }

  /** It checks no variable. The caller does, and its refusal undoes the transaction. */
  async change(work: Work, actor: Actor, before: App, change: Change): Promise<Drafted> {
    const { transaction } = work;
    const stored = await this.vault.draft(transaction.manager, before);
    const draft = edited(stored, change);
    const addons = await this.bindings(transaction.manager, actor, before.addons, change);
    await this.vault.writeDraft(transaction, before, draft);

    let app = before;
    const { set, unset } = differences(stored, draft);
    if (set.length + unset.length > 0 || !isDeepStrictEqual(addons, before.addons)) {
      app = await commandApp(work, app, { type: 'DraftChanged', set, unset, addons });
    }
    if (change.access) app = await commandApp(work, app, { type: 'AccessChanged', access: change.access });
    return { app, draft };
  }
}
