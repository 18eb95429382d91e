import { Injectable } from '@nestjs/common';
import { Refusal } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { Egress, EgressPolicy } from '@warren/runtime';
import { AddonConnections } from '../addon-connections.ts';
import { type AddonState, isProvisioned } from '../addon.ts';
import { ManagementApi } from './management-api.ts';

export interface Broker {
  addon: AddonState;
  api: ManagementApi;
  /** The part of a registered server that is the add-on's. A provisioned one is the add-on's whole. */
  vhost?: string;
  /** The users whose passwords Warren holds. */
  ownUsers: string[];
}

/** Refuses an add-on that can have no backups or monitoring. */
export function requireManagementUrl({ type, server }: Pick<AddonState, 'type' | 'server'>): string {
  if (type !== 'rabbitmq') throw new Refusal('Conflict', 'Only RabbitMQ add-ons have backups and monitoring.');
  if (!server.managementUrl) throw new Refusal('Conflict', "Backups and monitoring need the add-on's `managementUrl`.");
  return server.managementUrl;
}

export function requireReachable(addon: AddonState): string {
  const url = requireManagementUrl(addon);
  if (addon.phase !== 'on') throw new Refusal('Conflict', `${addon.label} is stopped. Start it first.`);
  return url;
}

@Injectable()
export class Brokers {
  constructor(
    private readonly store: EventStore,
    private readonly connections: AddonConnections,
    private readonly egress: Egress,
  ) {}

  async use<Result>(addon: AddonState, work: (broker: Broker) => Promise<Result>): Promise<Result> {
    const url = requireReachable(addon);
    const client = await this.connections.read(this.store.manager, addon);
    const operator = (await this.connections.find(this.store.manager, addon, 'operator')) ?? client;
    const known = { addon, ownUsers: [client.username, operator.username] };
    if (!isProvisioned(addon)) {
      return work({ ...known, api: new ManagementApi(this.egress, url, operator), vhost: client.path });
    }
    // Warren chose this host itself, so it needs no leave from the operator, whose list would open it to workflows too.
    const egress = new Egress(new EgressPolicy([addon.server.host]));
    try {
      return await work({ ...known, api: new ManagementApi(egress, url, operator) });
    } finally {
      await egress.close();
    }
  }
}
