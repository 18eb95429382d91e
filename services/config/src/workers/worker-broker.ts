import { unescape } from 'node:querystring';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Refusal, WORKER_REPLIES_PREFIX, workerLimits } from '@warren/contracts';
import { Egress, EgressPolicy, readSettings, ServiceContext } from '@warren/runtime';
import { z } from 'zod';
import { ManagementApi } from '../addons/broker/management-api.ts';
import type { CredentialRow } from './credential-stream.ts';
import { HASHING_ALGORITHM, hashPassword } from './password.ts';
import { workerSettingsSchema } from './settings.ts';

type Credential = Pick<CredentialRow, 'id' | 'organisationId' | 'passwordHash'>;

const ALL = '.*';
const ALL_BUT_REPLIES = `^(?!${WORKER_REPLIES_PREFIX.replaceAll('.', '\\.')})`;
const WORKER_PERMISSIONS = { configure: ALL_BUT_REPLIES, write: ALL, read: ALL_BUT_REPLIES };
const WORKER_LIMITS = {
  'max-connections': workerLimits.connectionsPerCredential,
  'max-channels': workerLimits.channelsPerCredential,
};

const usersSchema = z.array(z.object({ name: z.string(), password_hash: z.string().nullish() }));
const permissionsSchema = z.array(z.object({ user: z.string(), vhost: z.string() }));

const NO_BROKER =
  'This Warren has no broker for workers. Start it with AMQP_URL and WARREN_RABBITMQ_MANAGEMENT_URL, ' +
  'or register a RabbitMQ with `warren addon` and name it as `addon`.';
const NO_MANAGEMENT =
  "Warren cannot make a virtual host for workers. Set WARREN_RABBITMQ_MANAGEMENT_URL to the broker's management " +
  'API, or register a RabbitMQ with `warren addon` and name it as `addon`.';

/** What the broker has of an organisation's workers: by credential, its password's hash if it opens the host. */
export type Admitted = Map<string, string | undefined>;

function withLogin(address: string, username: string, password: string, vhost: string): string {
  return Object.assign(new URL(address), { username, password, pathname: vhost }).href;
}

/**
 * Organisations' virtual hosts and their users, on the broker that carries the bus. Permissions alone could not keep
 * a worker in: whoever may write to the default exchange reaches every queue of its host. Each deed is safe to repeat.
 */
@Injectable()
export class WorkerBroker implements OnApplicationShutdown {
  private readonly hostPrefix: string;
  private readonly busUrl?: string;
  private readonly server?: { api: ManagementApi; egress: Egress; inside: string; outside: string };

  constructor({ env, settings }: ServiceContext) {
    const given = readSettings(workerSettingsSchema, env);
    this.hostPrefix = `${settings.WARREN_BUS_NAMESPACE}-org-`;
    this.busUrl = settings.AMQP_URL;
    if (!this.busUrl || !given.WARREN_RABBITMQ_MANAGEMENT_URL) return;
    const management = new URL(given.WARREN_RABBITMQ_MANAGEMENT_URL);
    const bus = new URL(this.busUrl);
    const { username, password } = management.username ? management : bus;
    // AMQP clients log in as guest when their URL names nobody.
    const login = { username: unescape(username) || 'guest', password: unescape(password) || 'guest' };
    const egress = new Egress(new EgressPolicy([management.hostname.replace(/^\[|\]$/g, '')]));
    const base = management.origin + management.pathname.replace(/(?:\/api)?\/*$/, '');
    // The bus's query may name files and settings that are this installation's own.
    const outside = given.WARREN_WORKER_BROKER_URL ?? `${bus.protocol}//${bus.host}`;
    this.server = { api: new ManagementApi(egress, base, login), egress, inside: this.busUrl, outside };
  }

  get exists(): boolean {
    return this.server !== undefined;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.server?.egress.close();
  }

  namesOf({ id, organisationId }: Pick<Credential, 'id' | 'organisationId'>) {
    const vhost = this.hostOf(organisationId);
    return { vhost, username: `${vhost}.${id}` };
  }

  urlOf(credential: Credential, password: string): string {
    const { username, vhost } = this.namesOf(credential);
    return withLogin(this.required().outside, username, password, vhost);
  }

  async openHost(organisationId: string): Promise<void> {
    const { api } = this.required();
    const vhost = this.hostOf(organisationId);
    await api.put(`/vhosts/${vhost}`, {});
    await api.put(`/vhost-limits/${vhost}/max-queues`, { value: workerLimits.queues });
  }

  /** Gives the URL. It has no limit on connections, so that workers cannot crowd Warren out. */
  async admitServices(organisationId: string, password: string): Promise<string> {
    const { api, inside } = this.required();
    const vhost = this.hostOf(organisationId);
    await this.putUser(vhost, hashPassword(password));
    await api.put(`/permissions/${vhost}/${vhost}`, { configure: ALL, write: ALL, read: ALL });
    return withLogin(inside, vhost, password, vhost);
  }

  async admit(credential: Credential): Promise<void> {
    const { api } = this.required();
    const { username, vhost } = this.namesOf(credential);
    await this.putUser(username, credential.passwordHash);
    for (const [limit, value] of Object.entries(WORKER_LIMITS)) {
      await api.put(`/user-limits/${username}/${limit}`, { value });
    }
    // Last, so that a user who can log in has its limits.
    await api.put(`/permissions/${vhost}/${username}`, WORKER_PERMISSIONS);
  }

  /** The broker closes the connections of a user that is deleted. */
  async expel(credential: Pick<Credential, 'id' | 'organisationId'>): Promise<void> {
    await this.required().api.delete(`/users/${encodeURIComponent(this.namesOf(credential).username)}`);
  }

  /** By organisation. */
  async survey(): Promise<Map<string, Admitted>> {
    const { api } = this.required();
    const users = await api.get('/users', usersSchema);
    const permissions = await api.get('/permissions', permissionsSchema);
    const permitted = new Set(permissions.map(({ user, vhost }) => `${vhost} ${user}`));
    const found = new Map<string, Admitted>();
    for (const { name, password_hash: hash } of users.filter((user) => user.name.startsWith(this.hostPrefix))) {
      const [organisationId, id, ...more] = name.slice(this.hostPrefix.length).split('.');
      if (!organisationId || !id || more.length > 0) continue;
      const opensHost = permitted.has(`${this.hostOf(organisationId)} ${name}`);
      const admitted: Admitted = found.get(organisationId) ?? new Map<string, string>();
      found.set(organisationId, admitted.set(id, opensHost ? (hash ?? undefined) : undefined));
    }
    return found;
  }

  private hostOf(organisationId: string): string {
    return this.hostPrefix + organisationId;
  }

  /** With no tag, it cannot use the management API. */
  private putUser(username: string, hash: string): Promise<void> {
    const user = { password_hash: hash, hashing_algorithm: HASHING_ALGORITHM, tags: '' };
    return this.required().api.put(`/users/${username}`, user, { secrets: [hash] });
  }

  private required() {
    if (!this.server) throw new Refusal('Conflict', this.busUrl ? NO_MANAGEMENT : NO_BROKER);
    return this.server;
  }
}
