import { randomUUID } from 'node:crypto';
import * as contracts from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { busCodec, startServices } from '@warren/runtime';
import { createDatabase, eventually } from '@warren/testing';
import { executorService } from '../index.ts';

export const newActor = (scopes = [...contracts.scopes]) => ({
  organisationId: randomUUID(),
  userId: randomUUID(),
  keyId: randomUUID(),
  email: 'owner@example.com',
  role: 'owner',
  scopes,
});

/** Answers for config and trigger-ingress, which these tests leave out. */
async function standInForOthers(bus) {
  const others = {
    secrets: {},
    secretsSetAt: {},
    vars: {},
    addons: {},
    firings: new Map(),
    held: new Map(),
    applied: [],
    failures: [],
  };
  const stored = (name) => ({
    name,
    version: 1,
    createdAt: new Date().toISOString(),
    updatedAt: new Date().toISOString(),
  });
  await bus.handle(contracts.resolveEnvironment, ({ secrets, addons = [] }) => ({
    addons: Object.fromEntries(Object.entries(others.addons).filter(([name]) => addons.includes(name))),
    secrets: Object.fromEntries(Object.entries(others.secrets).filter(([name]) => secrets.includes(name))),
    secretsSetAt: others.secretsSetAt,
    vars: others.vars,
  }));
  await bus.handle(contracts.putSecret, ({ name, value }) => {
    others.secrets[name] = value;
    return stored(name);
  });
  await bus.handle(contracts.generateSecret, ({ name }) => ({
    ...stored(name),
    value: (others.secrets[name] = randomUUID()),
  }));
  await bus.handle(contracts.reserveTrigger, () => ({}));
  await bus.handle(contracts.applyDeployment, (deployment) => {
    others.applied.push(deployment);
    return {};
  });
  await bus.handle(contracts.applySchedules, () => ({}));
  await bus.handle(contracts.getScheduledFiring, () => {
    throw new contracts.Refusal('NotFound', 'No such firing.');
  });
  await bus.subscribe(contracts.workflowChanged, 'scheduler', () => undefined);
  await bus.handle(contracts.getHeldFiring, ({ runId }) => ({ firing: others.held.get(runId) ?? null }));
  await bus.handle(contracts.getFiring, ({ organisationId, runId }) => {
    const firing = others.firings.get(runId);
    if (firing?.organisationId !== organisationId) throw new contracts.Refusal('NotFound', 'No such firing.');
    return firing;
  });
  await bus.subscribe(contracts.workflowChanged, 'trigger-ingress', () => undefined);
  await bus.subscribe(contracts.runFailed, 'trigger-ingress', (failure) => void others.failures.push(failure));
  return others;
}

/** Executors on a new database, and a client for them. */
export async function startExecutor({ replicas = 1, env = {} } = {}) {
  const database = await createDatabase();
  const broker = new InProcessBroker();
  const bus = broker.connect({ codec: busCodec });
  const others = await standInForOthers(bus);
  const actor = newActor();
  const logs = [];
  const running = [];
  const call = (contract, request = {}) => bus.call(contract, { actor, ...request });
  const getRun = (runId) => call(contracts.getRun, { runId });
  const fileOf = (file) =>
    typeof file === 'string'
      ? file
      : contracts.stringifyJson({
          name: randomUUID(),
          trigger: { type: 'manual' },
          ...(Array.isArray(file) ? { nodes: file } : file),
        });

  const executor = {
    ...others,
    database,
    bus,
    actor,
    logs,
    running,
    call,
    getRun,
    async addReplica(more = {}) {
      const settings = { PORT: '0', DATABASE_URL: database.url, WARREN_EGRESS_ALLOW: '127.0.0.1', ...env, ...more };
      running.push(
        await startServices([executorService], { env: settings, broker, logs: { write: (line) => logs.push(line) } }),
      );
      return running.at(-1);
    },
    setSecret(name, value) {
      others.secrets[name] = value;
      others.secretsSetAt[name] = new Date().toISOString();
      bus.notify(contracts.configChanged, { organisationId: actor.organisationId });
    },
    /** Takes a file's text, its fields, or just its nodes. */
    deploy: (file) => call(contracts.deployWorkflow, { source: fileOf(file) }),
    start: async ({ id }, input = {}) => (await call(contracts.startRun, { workflowId: id, input })).runId,
    reaches: (runId, ...statuses) =>
      eventually(
        async () => {
          const run = await getRun(runId);
          if (!statuses.includes(run.status)) throw new Error(`The run is ${run.status}: ${run.error?.message}`);
          return run;
        },
        { timeoutMs: 25_000 },
      ),
    ended: (runId) => executor.reaches(runId, 'succeeded', 'failed', 'cancelled'),
    run: async (file, input?) => executor.ended(await executor.start(await executor.deploy(file), input)),
    eventsOf: async (runId) => (await call(contracts.listRunEvents, { runId, limit: 500 })).items,
    async stop() {
      await Promise.all(running.map((replica) => replica.stop()));
      await bus.close();
      await database.drop();
    },
  };
  await Promise.all(Array.from({ length: replicas }, () => executor.addReplica()));
  return executor;
}

export const statusesOf = (run) =>
  Object.fromEntries(Object.entries(run.nodes).map(([id, { status }]) => [id, status]));

/** Makes a node of one type: `set('id', settings, otherFields)`. */
const nodeOf =
  (type, toConfig = (config) => config) =>
  (id, config, fields = {}) => ({ id, type, config: toConfig(config), ...fields });

export const set = nodeOf('set', (values) => ({ values }));
export const conditional = nodeOf('conditional', (condition) => ({ if: condition }));
export const switchCase = nodeOf('switch-case');
export const http = nodeOf('http-request', (config) => (typeof config === 'string' ? { url: config } : config));
export const wait = nodeOf('wait', (config) => (typeof config === 'object' ? config : { seconds: config }));
export const fail = nodeOf('fail', (message) => ({ message }));
export const respond = nodeOf('webhook-response');
export const loop = (id, config, nodes, fields = {}) => ({ id, type: 'loop', config, nodes, ...fields });
