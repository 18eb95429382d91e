import { randomBytes } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { type Addon, addonTiers } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { NamedObject } from '@warren/kube';
import { readSettings, ServiceContext } from '@warren/runtime';
import { Any } from 'typeorm';
import { Cluster, isPodReady, kinds, type Pod, podProblem, Reconciling } from '../../cluster/index.ts';
import { Work } from '../../storage/changes.ts';
import { AddonConnections, type Logins } from '../addon-connections.ts';
import { addonRows, findAddon, notDeleted, recordForAddon } from '../addon-stream.ts';
import { type AddonState, isProvisioned, type Provisioned, type ProvisionedServer } from '../addon.ts';
import { readAddress } from '../connection-string.ts';
import { ADDON_COMPONENT, type AddonSettings, addonSettingsSchema, RABBITMQ_PORTS } from '../settings.ts';
import { ADDON_LABEL, CONTAINER, labelsOf, objectsOf, TIER_LABEL } from './objects.ts';

export type Condition = Pick<Addon, 'status' | 'statusDetail'>;

const condition = (status: Addon['status'], statusDetail: string | null = null): Condition => ({
  status,
  statusDetail,
});

/** Runs add-ons in the cluster, and says how they stand. */
@Injectable()
export class Provisioner implements OnModuleInit {
  private readonly settings: AddonSettings;
  /** What the API server refused in this replica's last pass, by add-on. */
  private refused = new Map<string, string>();

  constructor(
    private readonly store: EventStore,
    private readonly cluster: Cluster,
    private readonly reconciling: Reconciling,
    private readonly connections: AddonConnections,
    { env }: ServiceContext,
  ) {
    this.settings = readSettings(addonSettingsSchema, env);
  }

  onModuleInit(): void {
    this.reconciling.keep({
      name: 'addon',
      kinds: [kinds.secret, kinds.service, kinds.statefulSet],
      wanted: () => this.wanted(),
      observe: async (refused) => {
        this.refused = refused;
        await this.removeVolumesOfDeleted();
        return false;
      },
    });
  }

  /** The server of a new add-on, with new passwords. */
  design(id: string, { version, tier }: Pick<ProvisionedServer, 'version' | 'tier'>) {
    this.cluster.require('Register an existing server instead, by its `connectionString`.');
    const { host, port, managementUrl } = this.addressOf(id);
    const server: ProvisionedServer = {
      ...{ origin: 'provisioned', host, port, managementUrl, version, tier },
      diskGb: addonTiers[tier].diskGb,
      storageClass: this.settings.WARREN_ADDON_STORAGE_CLASS ?? null,
    };
    const loginFor = (user: string) => readAddress(`amqp://${user}:${randomBytes(24).toString('hex')}@${host}:${port}`);
    return { server, logins: { client: loginFor('app'), operator: loginFor('warren') } satisfies Logins };
  }

  poke(): void {
    this.reconciling.poke();
  }

  /** Gives a function that says how add-ons stand now. It lists the pods once, however often it is called. */
  watch(): (addon: AddonState) => Promise<Condition> {
    let pods: Promise<Pod[]> | undefined;
    return async (addon) => {
      if (!isProvisioned(addon)) return condition('external');
      pods ??= this.cluster.pods(ADDON_COMPONENT);
      try {
        return await this.conditionOf(
          addon,
          (await pods).find(({ metadata }) => metadata.labels?.[ADDON_LABEL] === addon.id),
        );
      } catch (error) {
        return condition('unknown', (error as Error).message);
      }
    };
  }

  async logs({ id }: Provisioned, query: { tailLines: number; previous: boolean }): Promise<string[]> {
    const [pod] = await this.cluster.pods(labelsOf(id));
    const lines = pod ? await this.cluster.logs(pod.metadata.name, { container: CONTAINER, ...query }) : [];
    return lines.map(({ text }) => text);
  }

  private async conditionOf({ id, phase, server }: Provisioned, pod: Pod | undefined): Promise<Condition> {
    const refusal = this.refused.get(id);
    if (refusal) return condition('failed', `Kubernetes refused it: ${refusal}`);
    if (phase !== 'on') return condition(pod ? 'stopping' : 'stopped');
    // Such as a quota, which keeps the StatefulSet from making its pod.
    if (!pod) return condition('starting', (await this.cluster.warnings(id)).at(-1));
    if (pod.metadata.deletionTimestamp || pod.metadata.labels?.[TIER_LABEL] !== server.tier)
      return condition('starting');
    if (isPodReady(pod)) return condition('running');
    const problem = podProblem(pod);
    return condition(problem?.isLasting ? 'failed' : 'starting', problem?.message);
  }

  private async wanted(): Promise<NamedObject[]> {
    const { manager } = this.store;
    const placement = { image: this.settings.WARREN_ADDON_RABBITMQ_IMAGE, podDefaults: this.cluster.podDefaults };
    const rows = await manager.findBy(addonRows, notDeleted);
    const objects = [];
    for (const addon of rows.map((row) => row.addon).filter(isProvisioned)) {
      if (addon.server.host !== this.cluster.hostOf(addon.id)) await this.readdress(addon);
      const logins = [
        await this.connections.read(manager, addon),
        await this.connections.read(manager, addon, 'operator'),
      ];
      objects.push(...objectsOf(addon, logins, placement));
    }
    return objects;
  }

  private addressOf(id: string) {
    const host = this.cluster.hostOf(id);
    return { host, port: RABBITMQ_PORTS.amqp, managementUrl: `http://${host}:${RABBITMQ_PORTS.management}` };
  }

  /** For one that was made in another namespace, as after a restore. Its old host may be another installation's broker. */
  private readdress({ organisationId, id }: Provisioned): Promise<void> {
    const { host, port, managementUrl } = this.addressOf(id);
    return this.store.transaction(async (transaction) => {
      const work = new Work(transaction, null);
      await work.lockOrganisation(organisationId);
      const addon = await findAddon(transaction.manager, organisationId, id);
      if (!addon) return;
      for (const login of ['client', 'operator'] as const) {
        const address = await this.connections.read(transaction.manager, addon, login);
        await this.connections.write(transaction, addon, { [login]: { ...address, hosts: `${host}:${port}` } });
      }
      const server = { ...addon.server, host, port, managementUrl };
      await recordForAddon(work, addon, (stamp) => ({
        type: 'AddonChanged',
        stamp,
        changes: { server, connectionSetAt: stamp.at },
      }));
    });
  }

  /** Only on the record of a deletion. A volume that this database does not know may be another one's only copy. */
  private removeVolumesOfDeleted(): Promise<void> {
    return this.cluster.ask(async (namespace) => {
      const claims = await namespace.list(kinds.claim, { labels: ADDON_COMPONENT });
      const addonOf = ({ metadata }: NamedObject) => metadata.labels?.[ADDON_LABEL] ?? '';
      const deleted = await this.store.manager.findBy(addonRows, { id: Any(claims.map(addonOf)), phase: 'deleted' });
      for (const claim of claims.filter(({ metadata }) => !metadata.deletionTimestamp)) {
        if (deleted.some(({ id }) => id === addonOf(claim))) await namespace.remove(claim);
      }
    });
  }
}
