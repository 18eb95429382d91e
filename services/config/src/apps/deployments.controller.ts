import { Controller } from '@nestjs/common';
import {
  type Actor,
  type AppDetails,
  deployApp,
  getAppPlatform,
  invalidInput,
  previewApp,
  redeployApp,
  Refusal,
  requireScope,
  rollBackApp,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Cluster } from '../cluster/index.ts';
import type { Work } from '../storage/changes.ts';
import { STAND_IN_KEY } from './app-key.ts';
import { commandApp, findApp, requireApp } from './app-stream.ts';
import { AppVault } from './app-vault.ts';
import { revisionToRestore } from './app.ts';
import { edited, emptyDraft } from './draft.ts';
import { type Drafted, Drafts, newAppId } from './drafts.ts';
import { Environments } from './environments.ts';
import { AppSettings } from './settings.ts';
import { inSnapshot } from './snapshot.ts';
import { AppViews, toShownEnvironment } from './views.ts';

/** What a revision is to be made of. */
interface Plan extends Drafted {
  image: string;
  restores?: number;
}

@Controller()
export class DeploymentsController {
  constructor(
    private readonly store: EventStore,
    private readonly drafts: Drafts,
    private readonly environments: Environments,
    private readonly vault: AppVault,
    private readonly views: AppViews,
    private readonly cluster: Cluster,
    private readonly settings: AppSettings,
  ) {}

  @Rpc(getAppPlatform)
  platform({ actor }: RequestOf<typeof getAppPlatform>) {
    if (!actor.scopes.includes('apps:write')) requireScope(actor, 'apps:read');
    return { hasCluster: this.cluster.isThere, registry: this.settings.values.WARREN_APPS_REGISTRY ?? null };
  }

  @Rpc(previewApp)
  async preview({ actor, publicOrigin: host, name, addons: bind, ...edit }: RequestOf<typeof previewApp>) {
    this.requireDeployer(actor);
    const { organisationId } = actor;
    const models = await this.environments.models(actor);
    return inSnapshot(this.store, async (manager) => {
      const found = await findApp(manager, organisationId, name);
      const draft = edited(found ? await this.vault.draft(manager, found) : emptyDraft(), { ...edit, models });
      const addons = await this.drafts.bindings(manager, actor, found?.addons ?? [], { bind });
      const app = { id: newAppId(), organisationId, name, ...found, host, addons };
      const resolved = await this.environments.resolve(manager, { app, draft, key: STAND_IN_KEY, place: 'pod' });
      if (resolved.faults.length > 0) throw invalidInput(resolved.faults);
      return toShownEnvironment(resolved);
    });
  }

  @Rpc(deployApp)
  deploy(request: RequestOf<typeof deployApp>, context: MessageContext) {
    const { actor, publicOrigin, name, image, addons: bind, ...change } = request;
    return this.release(request, context, async (work) => {
      const app = await this.drafts.findOrCreate(work, actor, name);
      return { ...(await this.drafts.change(work, actor, app, { ...change, bind })), image };
    });
  }

  @Rpc(redeployApp)
  redeploy(request: RequestOf<typeof redeployApp>, context: MessageContext) {
    return this.release(request, context, async ({ transaction: { manager } }) => {
      const app = await requireApp(manager, request.actor.organisationId, request.app);
      const [newest] = app.revisions;
      if (!newest) throw new Refusal('Conflict', `The app ${app.name} has no image yet. Deploy it first.`);
      return { app, draft: await this.vault.draft(manager, app), image: request.image ?? newest.image };
    });
  }

  @Rpc(rollBackApp)
  rollBack(request: RequestOf<typeof rollBackApp>, context: MessageContext) {
    const { actor } = request;
    return this.release(request, context, async ({ transaction: { manager } }) => {
      const app = await requireApp(manager, actor.organisationId, request.app);
      const { number, image, addons } = revisionToRestore(app, request.revision);
      // Refuses add-ons that are gone, and those that the actor could not bind again.
      await this.drafts.bindings(
        manager,
        actor,
        app.addons.filter((id) => addons.includes(id)),
        { bind: addons },
      );
      const { draft } = await this.vault.release(manager, app, number);
      return { app: { ...app, addons }, draft, image, restores: number };
    });
  }

  private requireDeployer(actor: Actor): void {
    requireScope(actor, 'apps:write');
    this.cluster.require('`warren app run` runs an app without one.');
  }

  /** Makes the plan the app's draft and its newest revision, with the platform's variables as they are now. */
  private async release(
    { actor, publicOrigin: host }: { actor: Actor; publicOrigin: string },
    context: MessageContext,
    planned: (work: Work) => Promise<Plan>,
  ): Promise<AppDetails> {
    this.requireDeployer(actor);
    const models = await this.environments.models(actor);
    return this.drafts.make(actor, context, async (work) => {
      const { transaction } = work;
      const { app: before, image, restores = null, ...plan } = await planned(work);
      const draft = { ...plan.draft, models };
      const key = await this.drafts.workingKey(work, actor, before);
      const ingredients = { app: { ...before, host }, draft, key, place: 'pod' } as const;
      const { variables, port, faults } = await this.environments.resolve(transaction.manager, ingredients);
      if (faults.length > 0) throw invalidInput(faults);

      const number = (before.revisions[0]?.number ?? 0) + 1;
      const made = { type: 'RevisionMade', number, image, addons: before.addons, restores, host } as const;
      const app = await commandApp(work, before, made);
      await this.vault.writeDraft(transaction, app, draft);
      await this.vault.writeRelease(transaction, app, number, { draft, port, variables });
      const dropped = before.revisions.filter((old) => !app.revisions.some((kept) => kept.number === old.number));
      await this.vault.eraseReleases(transaction, app, dropped);
      return this.views.details(transaction.manager, app);
    });
  }
}
