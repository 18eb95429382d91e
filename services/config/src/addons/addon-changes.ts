import { randomInt } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { type createAddon, invalidInput, Refusal, type updateAddon } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import type { EntityManager } from 'typeorm';
import { Changes } from '../storage/changes.ts';
import { AddonConnections, type Logins } from './addon-connections.ts';
import { findAddon, recordForAddon, requireAddon } from './addon-stream.ts';
import type { AddonState, Terms } from './addon.ts';
import { readPolicy } from './backups/policy.ts';
import { requireManagementUrl } from './broker/brokers.ts';
import { Provisioner } from './provisioned/provisioner.ts';
import { Registrar } from './registered/registrar.ts';

type Creation = RequestOf<typeof createAddon>;
type Update = RequestOf<typeof updateAddon>;

interface Placed {
  server: Terms['server'];
  logins: Logins;
}

const newAddonId = () => `addon-${Array.from({ length: 12 }, () => randomInt(36).toString(36)).join('')}`;

const ONLY_PROVISIONED = 'Only an add-on that Warren provisions has one.';
const ONLY_REGISTERED = 'Only a registered server takes one.';

function refuseGiven(fields: Record<string, unknown>, message: string): void {
  const given = Object.keys(fields).filter((field) => fields[field] !== undefined);
  if (given.length > 0) throw invalidInput(given.map((field) => ({ field, message })));
}

async function requireFreeLabel(manager: EntityManager, organisationId: string, label: string, ownId: string) {
  const other = await findAddon(manager, organisationId, label);
  if (other && other.id !== ownId)
    throw new Refusal('Conflict', `The add-on ${other.id} has the label ${other.label}.`);
}

/** Creates and changes add-ons. A server is checked before the transaction begins, since that may take seconds. */
@Injectable()
export class AddonChanges {
  constructor(
    private readonly store: EventStore,
    private readonly changes: Changes,
    private readonly connections: AddonConnections,
    private readonly provisioner: Provisioner,
    private readonly registrar: Registrar,
  ) {}

  async create(request: Creation, context: MessageContext): Promise<AddonState> {
    const { actor, label, description = '', environment = 'development' } = request;
    const key = { organisationId: actor.organisationId, id: newAddonId() };
    const backups = request.backups ? readPolicy(request.backups, null) : null;
    const { type, server, logins } = await this.place(key.id, request);
    if (backups) requireManagementUrl({ type, server });
    return this.changes.make(actor, context, async (work) => {
      await requireFreeLabel(work.transaction.manager, key.organisationId, label, key.id);
      await this.connections.write(work.transaction, key, logins);
      return recordForAddon(work, key, (stamp) => {
        const terms = { label, description, environment, server, backups, connectionSetAt: stamp.at };
        return { type: 'AddonCreated', stamp, ...key, addonType: type, terms };
      });
    });
  }

  async update(request: Update, context: MessageContext): Promise<AddonState> {
    const { actor, label, description, environment } = request;
    const known = await requireAddon(this.store.manager, actor.organisationId, request.addon);
    const { server, logins } = await this.move(known, request);
    return this.changes.make(actor, context, async (work) => {
      const { manager } = work.transaction;
      const addon = await requireAddon(manager, actor.organisationId, known.id);
      if (!isDeepStrictEqual([addon.server, addon.connectionSetAt], [known.server, known.connectionSetAt])) {
        throw new Refusal('Conflict', 'Someone else changed the add-on meanwhile. Try again.');
      }
      if (label) await requireFreeLabel(manager, actor.organisationId, label, addon.id);
      const backups = request.backups && readPolicy(request.backups, addon.backups);
      if (backups === undefined ? addon.backups : backups) requireManagementUrl({ type: addon.type, server });
      const changes: Partial<Terms> = Object.fromEntries(
        Object.entries({ label, description, environment, server, backups }).filter(
          ([field, value]) => value !== undefined && !isDeepStrictEqual(value, addon[field as keyof Terms]),
        ),
      );
      const hasNewLogin = Object.keys(logins).length > 0;
      if (!hasNewLogin && Object.keys(changes).length === 0) return addon;
      await this.connections.write(work.transaction, addon, logins);
      return recordForAddon(work, addon, (stamp) => ({
        type: 'AddonChanged',
        stamp,
        changes: { ...changes, ...(hasNewLogin && { connectionSetAt: stamp.at }) },
      }));
    });
  }

  private async place(id: string, request: Creation): Promise<Placed & Pick<AddonState, 'type'>> {
    const { type = 'rabbitmq', version, tier, connectionString, managementUrl } = request;
    if (connectionString !== undefined) {
      refuseGiven({ version, tier }, ONLY_PROVISIONED);
      return this.registrar.register(request);
    }
    if (type !== 'rabbitmq') {
      const fix = `Give the connection string of an existing ${type} server.`;
      throw invalidInput([
        { field: 'connectionString', message: 'Required, since Warren provisions only RabbitMQ.', fix },
      ]);
    }
    refuseGiven({ managementUrl: managementUrl ?? undefined }, ONLY_REGISTERED);
    return { type, ...this.provisioner.design(id, { version: version ?? '4.0', tier: tier ?? 'small' }) };
  }

  private async move(addon: AddonState, { tier, connectionString, managementUrl, check }: Update): Promise<Placed> {
    const { type, server } = addon;
    if (server.origin === 'provisioned') {
      refuseGiven({ connectionString, managementUrl }, ONLY_REGISTERED);
      return { server: { ...server, tier: tier ?? server.tier }, logins: {} };
    }
    refuseGiven({ tier }, ONLY_PROVISIONED);
    const client = await this.connections.read(this.store.manager, addon);
    return this.registrar.register({ type, connectionString, managementUrl, check }, { server, client });
  }
}
