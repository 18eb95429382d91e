import { randomUUID } from 'node:crypto';
import {
  authenticateKey,
  configChanged,
  hashApiKey,
  listKeys,
  listUsage,
  parseJson,
  putLlmConfig,
  Refusal,
  resolveEnvironment,
  scopesOfRole,
  stringifyJson,
} from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { busCodec, startServices } from '@warren/runtime';
import { createDatabase } from '@warren/testing';
import { startAnthropic, startGemini, startOpenAi } from '@warren/testing/peers/ai';
import OpenAI from 'openai';
import { aiGatewayService } from '../index.ts';

export const PROVIDER_KEY = 'sk-the-providers-key';
export const messages = [{ role: 'user', content: 'Hi' }];

const standIns = { openai: startOpenAi, anthropic: startAnthropic, gemini: startGemini };

/** Replicas of the gateway on a database of their own, with stand-ins for config and for the providers. */
export class Gateway {
  broker = new InProcessBroker();
  bus = this.broker.connect({ codec: busCodec, logger: { warn() {}, error() {} } });
  organisationId = randomUUID();
  database;
  replicas = [];
  logLines = [];
  secrets = { PROVIDER_KEY };
  keys = new Map();
  owner = this.addKey({ role: 'owner' });
  /** The routing keys of the requests that the gateway made of config. */
  asked = [];
  private servers = [];

  async start({ replicas = 1 } = {}) {
    this.database = await createDatabase();
    await this.standInForConfig();
    for (let count = 0; count < replicas; count++) await this.addReplica();
    return this;
  }

  async addReplica(env = {}) {
    const replica = await startServices([aiGatewayService], {
      env: { PORT: '0', DATABASE_URL: this.database.url, WARREN_EGRESS_ALLOW: '127.0.0.1', ...env },
      logs: { write: (line) => this.logLines.push(line) },
      broker: this.broker,
    });
    this.replicas.push(replica);
    return replica;
  }

  async stop() {
    await Promise.all(this.servers.map((server) => server.close()));
    await Promise.all(this.replicas.map((replica) => replica.stop()));
    await this.bus.close();
    await this.database.drop();
  }

  addKey({ key = `wrn_${randomUUID()}`, role = 'user', expiresAt = null, ...overrides } = {}) {
    const ids = { organisationId: this.organisationId, userId: randomUUID(), keyId: randomUUID() };
    const actor = { ...ids, email: `${role}@example.com`, role, scopes: [...scopesOfRole[role]], ...overrides };
    this.keys.set(hashApiKey(key), { actor, expiresAt });
    return { key, actor, keyId: actor.keyId };
  }

  changeConfig(change) {
    change();
    this.bus.notify(configChanged, { organisationId: this.organisationId });
  }

  /** A management request, by default the owner's. */
  call(contract, request = {}) {
    return this.bus.call(contract, { actor: this.owner.actor, ...request });
  }

  /** A new stand-in, with the `name` of an LLM configuration that leads to it. */
  async addModel({ provider = 'openai', name = `llm-${randomUUID()}`, ...settings } = {}) {
    const server = await standIns[provider]();
    this.servers.push(server);
    const defaults = { model: 'upstream-model', credential: 'PROVIDER_KEY', retries: 0 };
    await this.call(putLlmConfig, { name, provider, baseUrl: server.baseUrl, ...defaults, ...settings });
    return { ...server, name };
  }

  sdk({ key = this.owner.key, replica = this.replicas[0], ...options } = {}) {
    return new OpenAI({ baseURL: `${replica.url}/api/v1/ai`, apiKey: key, maxRetries: 0, ...options });
  }

  /** A POST if there is a body. With `key: null`, none is sent. */
  open(path, body?, { key = this.owner.key, replica = this.replicas[0], headers = {}, ...init } = {}) {
    return fetch(`${replica.url}/api/v1/ai${path}`, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { ...(key !== null && { authorization: `Bearer ${key}` }), ...headers },
      body: body === undefined || typeof body === 'string' ? body : stringifyJson(body),
      ...init,
    });
  }

  /** The `body` of a stream is its events. */
  async send(path, body?, options?) {
    const response = await this.open(path, body, options);
    const { status, headers } = response;
    const text = await response.text();
    if (headers.get('content-type') !== 'text/event-stream') return { status, headers, text, body: parseJson(text) };
    const events = [...text.matchAll(/^data: (.*)\n\n/gm)].map(([, data]) =>
      data === '[DONE]' ? data : parseJson(data),
    );
    return { status, headers, text, body: events };
  }

  chat({ name }, fields = {}, options?) {
    return this.send('/chat/completions', { model: name, messages, ...fields }, options);
  }

  async usageOf({ name }, query = {}) {
    return (await this.call(listUsage, { model: name, ...query })).items[0];
  }

  /** Every log line, and every row of every table. */
  async writtenText() {
    const tables = await this.database.query(`SELECT tablename FROM pg_tables WHERE schemaname = 'ai_gateway'`);
    const rows = await Array.fromAsync(tables, ({ tablename }) => this.database.query(`TABLE ai_gateway.${tablename}`));
    return JSON.stringify([rows, this.logLines]);
  }

  private async standInForConfig() {
    const serve = (contract, handler) =>
      this.bus.handle(contract, (request) => {
        this.asked.push(contract.routingKey);
        return handler(request);
      });
    await serve(resolveEnvironment, ({ secrets }) => {
      const named = Object.entries(this.secrets).filter(([name]) => secrets.includes(name));
      return { secrets: Object.fromEntries(named), vars: {} };
    });
    await serve(authenticateKey, ({ keyHash }) => {
      if (!this.keys.has(keyHash)) throw new Refusal('Unauthenticated', 'Unknown key.');
      return this.keys.get(keyHash);
    });
    await serve(listKeys, ({ actor: reader, cursor = '0' }) => {
      const visible = [...this.keys.values()]
        .map(({ actor }) => actor)
        .filter(({ organisationId }) => organisationId === reader.organisationId)
        .filter(({ userId }) => userId === reader.userId || reader.scopes.includes('users:read'));
      const rest = { name: 'a key', prefix: null, createdAt: new Date().toISOString(), expiresAt: null };
      const end = Number(cursor) + 5;
      const items = visible.slice(Number(cursor), end).map((actor) => ({ ...actor, ...rest, id: actor.keyId }));
      return { items, next: end < visible.length ? String(end) : null };
    });
  }
}

/** One gateway for the tests of a file. */
export function useGateway(options?) {
  const gateway = new Gateway();
  beforeAll(() => gateway.start(options));
  afterAll(() => gateway.stop());
  return gateway;
}

/** A reply that says one word, and goes on only once it is released. */
export function heldText() {
  const { promise, resolve: release } = Promise.withResolvers();
  async function* text() {
    yield 'Before';
    await promise;
    yield ' after';
  }
  return { text, release };
}
