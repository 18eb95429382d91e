import { randomUUID } from 'node:crypto';
import {
  applyDeployment,
  authenticateKey,
  configChanged,
  getFiring,
  getRunReply,
  getTriggerHealth,
  hashApiKey,
  listDeliveries,
  listDeployments,
  parseJson,
  Refusal,
  reserveTrigger,
  resolveEnvironment,
  runReplied,
  scopesOfRole,
  triggerFired,
} from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { busCodec, startServices } from '@warren/runtime';
import { createDatabase, eventually } from '@warren/testing';
import { ingressService } from '../index.ts';

export const respondWith = (body, rest = {}) => ({ kind: 'response', status: 200, headers: {}, body, ...rest });

export const actorOf = (organisationId, role = 'owner') => ({
  organisationId,
  userId: randomUUID(),
  keyId: randomUUID(),
  email: `${role}@example.com`,
  role,
  scopes: [...scopesOfRole[role]],
});

/** Replicas of ingress on a database of their own, with stand-ins for the executor and for config. */
export class Platform {
  broker = new InProcessBroker();
  bus = this.broker.connect({ codec: busCodec, logger: { warn() {}, error() {} } });
  organisationId = randomUUID();
  actor = actorOf(this.organisationId);
  database;
  replicas = [];
  logLines = [];

  secrets = { HOOK: 'test-key' };
  vars = {};
  addons = {};
  keys = new Map();
  deployments = new Map();
  /** Every `triggerFired` that arrived, repeats too. */
  announcements = [];
  replies = new Map();
  /** The routing keys of the requests that ingress made. */
  asked = [];
  fetchedSecrets = [];
  /** While it is set, the other services cannot be reached. */
  isCutOff = false;

  private firings = new Map();
  private behaviours = new Map();

  async start({ replicas = 1, env = {} } = {}) {
    this.database = await createDatabase();
    await this.standIn();
    await Promise.all(Array.from({ length: replicas }, () => this.addReplica({ env })));
    return this;
  }

  async addReplica({ env = {}, broker = this.broker, resolver = undefined } = {}) {
    const replica = await startServices([ingressService], {
      env: { PORT: '0', DATABASE_URL: this.database.url, WARREN_EGRESS_ALLOW: '127.0.0.1', ...env },
      logs: { write: (line) => this.logLines.push(line) },
      broker,
      resolver,
    });
    this.replicas.push(replica);
    return replica;
  }

  async stop() {
    await Promise.all(this.replicas.map((replica) => replica.stop()));
    await this.bus.close();
    await this.database.drop();
  }

  /** Deploys as the executor does. `run` gives a firing's reply, or nothing to leave the run going. */
  async deploy(type, config, { workflowId = randomUUID(), organisationId = this.organisationId, run } = {}) {
    const trigger = { type, config };
    await this.bus.call(reserveTrigger, { organisationId, workflowId, trigger });
    const { revision = 0, version = 0 } = this.deployments.get(workflowId) ?? {};
    this.behaviours.set(workflowId, run);
    await this.apply({ organisationId, workflowId, trigger, revision: revision + 1, version: version + 1 });
    return workflowId;
  }

  setState(workflowId, state) {
    const deployment = this.deployments.get(workflowId);
    return this.apply({ ...deployment, state, revision: deployment.revision + 1 });
  }

  async apply(given) {
    const deployment = { state: 'enabled', ...given };
    this.deployments.set(deployment.workflowId, deployment);
    await this.bus.call(applyDeployment, deployment);
  }

  addKey({ key = `key-${randomUUID()}`, role = 'user', expiresAt = null, ...overrides } = {}) {
    const actor = { ...actorOf(this.organisationId, role), ...overrides };
    this.keys.set(hashApiKey(key), { actor, expiresAt });
    return { key, actor };
  }

  changeConfig(change) {
    change();
    this.bus.notify(configChanged, { organisationId: this.organisationId });
  }

  async send(path, { replica = this.replicas[0], method = 'POST', ...init } = {}) {
    const response = await fetch(replica.url + path, { method, redirect: 'manual', ...init });
    const { status, headers } = response;
    const text = await response.text();
    const isJson = text !== '' && /json/.test(headers.get('content-type') ?? '');
    return { status, headers, text, body: isJson ? parseJson(text) : text };
  }

  /** The firing as the executor has it, once it arrives. */
  firingOf(runId) {
    return eventually(() => {
      if (!this.firings.has(runId)) throw new Error(`Run ${runId} was not fired`);
      return this.firings.get(runId);
    });
  }

  async inputOf({ headers }) {
    return (await this.firingOf(headers.get('x-warren-run-id'))).input;
  }

  async deliveries(workflowId, query = {}) {
    return (await this.bus.call(listDeliveries, { actor: this.actor, workflowId, limit: 500, ...query })).items;
  }

  health(workflowId) {
    return this.bus.call(getTriggerHealth, { actor: this.actor, workflowId });
  }

  /** All that ingress has written down about deliveries. */
  async writtenText() {
    const events = await this.database.query('SELECT data FROM ingress.events');
    const log = await this.database.query('SELECT * FROM ingress.unaccepted_deliveries');
    return JSON.stringify([events, log, this.logLines]);
  }

  private async standIn() {
    const serve = (contract, handler) =>
      this.bus.handle(contract, (request) => {
        this.asked.push(contract.routingKey);
        this.failIfCutOff();
        return handler(request);
      });
    await serve(resolveEnvironment, ({ secrets, addons = [] }) => {
      this.fetchedSecrets.push(...secrets);
      const named = Object.entries(this.secrets).filter(([name]) => secrets.includes(name));
      const found = Object.entries(this.addons).filter(([name]) => addons.includes(name));
      return { secrets: Object.fromEntries(named), vars: this.vars, addons: Object.fromEntries(found) };
    });
    await serve(authenticateKey, ({ keyHash }) => {
      if (!this.keys.has(keyHash)) throw new Refusal('Unauthenticated', 'Unknown key.');
      return this.keys.get(keyHash);
    });
    await serve(listDeployments, ({ cursor = '0' }) => {
      const all = [...this.deployments.values()];
      const end = Number(cursor) + 2;
      return { items: all.slice(Number(cursor), end), next: end < all.length ? String(end) : null };
    });
    await serve(getRunReply, ({ runId }) => ({ reply: this.replies.get(runId) ?? null }));
    await this.bus.subscribe(triggerFired, 'executor', (fired) => this.execute(fired));
  }

  private async execute(fired) {
    this.failIfCutOff();
    this.announcements.push(fired);
    const { organisationId, runId, workflowId, replyTo } = fired;
    const firing = fired.input === undefined ? await this.bus.call(getFiring, { organisationId, runId }) : fired;
    this.firings.set(runId, firing);
    const reply = this.behaviours.get(workflowId)?.(firing);
    if (!reply) return;
    this.replies.set(runId, reply);
    if (replyTo) this.bus.notify(runReplied, { runId, reply }, { to: replyTo });
  }

  private failIfCutOff() {
    if (this.isCutOff) throw new Refusal('Unavailable', 'The broker is away.');
  }
}

/** One platform for the tests of a file. */
export function usePlatform(options?) {
  const platform = new Platform();
  beforeAll(() => platform.start(options));
  afterAll(() => platform.stop());
  return platform;
}
