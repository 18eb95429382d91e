import { Controller } from '@nestjs/common';
import {
  type Actor,
  addonIdSchema,
  createAddon,
  deleteAddon,
  getAddon,
  instantSchema,
  listAddons,
  measureAddon,
  readAddonLogs,
  Refusal,
  requireScope,
  showAddonConnection,
  switchAddon,
  updateAddon,
} from '@warren/contracts';
import { EventStore, readCursor, toPage } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { MoreThan } from 'typeorm';
import { z } from 'zod';
import { Changes, type Work } from '../storage/changes.ts';
import { AddonChanges } from './addon-changes.ts';
import { AddonConnections } from './addon-connections.ts';
import { addonRows, notDeleted, recordForAddon, requireAddon } from './addon-stream.ts';
import { AddonViews } from './addon-views.ts';
import { type AddonState, isProvisioned, type Provisioned } from './addon.ts';
import { Upkeep } from './backups/upkeep.ts';
import { Brokers } from './broker/brokers.ts';
import { measure } from './broker/measure.ts';
import { connectionOf, MASK, maskedConnectionOf } from './connection-string.ts';
import { Provisioner } from './provisioned/provisioner.ts';

interface About {
  actor: Actor;
  addon: string;
}

function requireProvisioned(addon: AddonState, deed: string): Provisioned {
  if (isProvisioned(addon)) return addon;
  throw new Refusal('Conflict', `${addon.label} is a registered server, so Warren cannot ${deed}.`);
}

@Controller()
export class AddonsController {
  constructor(
    private readonly store: EventStore,
    private readonly changes: Changes,
    private readonly addons: AddonChanges,
    private readonly views: AddonViews,
    private readonly connections: AddonConnections,
    private readonly provisioner: Provisioner,
    private readonly brokers: Brokers,
    private readonly upkeep: Upkeep,
  ) {}

  @Rpc(listAddons)
  async list({ actor, limit, cursor }: RequestOf<typeof listAddons>) {
    requireScope(actor, 'addons:read');
    const own = { organisationId: actor.organisationId, ...notDeleted };
    const last = readCursor(z.tuple([instantSchema, addonIdSchema]), cursor);
    const rows = await this.store.manager.find(addonRows, {
      where: last
        ? [
            { ...own, createdAt: MoreThan(last[0]) },
            { ...own, createdAt: last[0], id: MoreThan(last[1]) },
          ]
        : own,
      order: { createdAt: 'ASC', id: 'ASC' },
      take: limit + 1,
    });
    const { items, next } = toPage(rows, limit, {
      item: (row) => row.addon,
      sortKey: (row) => [row.createdAt, row.id],
    });
    return { items: await this.views.ofAll(items), next };
  }

  @Rpc(getAddon)
  async get(request: RequestOf<typeof getAddon>) {
    return this.views.of(await this.read(request));
  }

  @Rpc(createAddon)
  async create(request: RequestOf<typeof createAddon>, context: MessageContext) {
    requireScope(request.actor, 'addons:write');
    return this.applied(await this.addons.create(request, context));
  }

  @Rpc(updateAddon)
  async update(request: RequestOf<typeof updateAddon>, context: MessageContext) {
    requireScope(request.actor, 'addons:write');
    return this.applied(await this.addons.update(request, context));
  }

  @Rpc(switchAddon)
  async switch({ isOn, ...request }: RequestOf<typeof switchAddon>, context: MessageContext) {
    const switched = await this.change(request, context, async (work, addon) => {
      if ((requireProvisioned(addon, 'start or stop it').phase === 'on') === isOn) return addon;
      return recordForAddon(work, addon, (stamp) => ({ type: isOn ? 'AddonStarted' : 'AddonStopped', stamp }));
    });
    return this.applied(switched);
  }

  @Rpc(deleteAddon)
  async delete(request: RequestOf<typeof deleteAddon>, context: MessageContext) {
    const deleted = await this.change(request, context, async (work, addon) => {
      const apps = await this.connections.usersOf(work.transaction.manager, addon);
      if (apps.length > 0) {
        const fix = 'Unbind it there and redeploy, or delete the app.';
        throw new Refusal('Conflict', `${addon.label} is used by ${apps.join(', ')}. ${fix}`);
      }
      await this.connections.write(work.transaction, addon, { client: null, operator: null });
      return recordForAddon(work, addon, (stamp) => ({ type: 'AddonDeleted', stamp }));
    });
    this.provisioner.poke();
    await this.upkeep.prune(deleted);
    return {};
  }

  @Rpc(showAddonConnection)
  showConnection(request: RequestOf<typeof showAddonConnection>, context: MessageContext) {
    return this.change(request, context, async (work, addon) => {
      await recordForAddon(work, addon, (stamp) => ({ type: 'AddonConnectionShown', stamp }));
      const address = await this.connections.read(work.transaction.manager, addon);
      const connection = (isProvisioned(addon) ? connectionOf : maskedConnectionOf)(addon, address);
      return { ...connection, managementUrl: addon.server.managementUrl };
    });
  }

  @Rpc(readAddonLogs)
  async logs({ lines: tailLines, previous, ...request }: RequestOf<typeof readAddonLogs>) {
    const addon = requireProvisioned(await this.read(request), 'read its logs');
    const { manager } = this.store;
    const logins = [
      await this.connections.read(manager, addon),
      await this.connections.read(manager, addon, 'operator'),
    ];
    const lines = await this.provisioner.logs(addon, { tailLines, previous });
    // A client that swaps its user and its password gets the password logged.
    return { lines: lines.map((line) => logins.reduce((text, { password }) => text.replaceAll(password, MASK), line)) };
  }

  @Rpc(measureAddon)
  async measure(request: RequestOf<typeof measureAddon>) {
    return this.brokers.use(await this.read(request), measure);
  }

  private read({ actor, addon }: About): Promise<AddonState> {
    requireScope(actor, 'addons:read');
    return requireAddon(this.store.manager, actor.organisationId, addon);
  }

  private change<Result>(
    { actor, addon }: About,
    context: MessageContext,
    change: (work: Work, addon: AddonState) => Promise<Result>,
  ): Promise<Result> {
    requireScope(actor, 'addons:write');
    return this.changes.make(actor, context, async (work) =>
      change(work, await requireAddon(work.transaction.manager, actor.organisationId, addon)),
    );
  }

  private applied(addon: AddonState) {
    this.provisioner.poke();
    return this.views.of(addon);
  }
}
