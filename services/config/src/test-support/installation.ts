import * as rpc from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { busCodec, startServices } from '@warren/runtime';
import { createDatabase } from '@warren/testing';
import { configService } from '../index.ts';

export const ADMIN_KEY = 'the-admin-key';
export const MASTER_KEY = 'the-master-key';

/** A database of its own, on which a test starts replicas of config. */
export async function createInstallation() {
  const database = await createDatabase();
  const replicas = [];
  const logs = [];

  /** Each replica has a broker of its own, so that a test chooses which one answers. */
  async function start(settings = {}) {
    const broker = new InProcessBroker();
    const env = {
      PORT: '0',
      DATABASE_URL: database.url,
      WARREN_ADMIN_KEY: ADMIN_KEY,
      WARREN_ENCRYPTION_KEY: MASTER_KEY,
      ...settings,
    };
    const running = await startServices([configService], { env, broker, logs: { write: (line) => logs.push(line) } });
    replicas.push(running);
    const bus = broker.connect({ codec: busCodec });
    return { ...running, bus, signIn: (key = ADMIN_KEY) => signIn(bus, key) };
  }

  /** Every row of the schema as text, to search for what must not be there. */
  async function dump() {
    const tables = await database.query(`SELECT tablename FROM pg_tables WHERE schemaname = 'config' ORDER BY 1`);
    const rows = [];
    for (const { tablename } of tables) {
      rows.push(...(await database.query(`SELECT each::text AS row FROM config.${tablename} AS each ORDER BY 1`)));
    }
    return rows.map(({ row }) => row).join('\n');
  }

  async function close() {
    await Promise.all(replicas.map(({ stop }) => stop()));
    await database.drop();
  }

  return { database, logs, start, dump, close };
}

/** Acts as the api does: it authenticates the key anew for each call. */
async function signIn(bus, key) {
  const authenticate = async () => (await bus.call(rpc.authenticateKey, { keyHash: rpc.hashApiKey(key) })).actor;
  const call = async (contract, fields = {}, options?) =>
    bus.call(contract, { ...fields, actor: await authenticate() }, options);
  const actor = await authenticate();
  return {
    key,
    actor,
    authenticate,
    call,
    resolve: (...secrets) => bus.call(rpc.resolveEnvironment, { organisationId: actor.organisationId, secrets }),
    async newKey(fields = {}) {
      return signIn(bus, (await call(rpc.createKey, { name: 'test', ...fields })).key);
    },
    async newUser(role) {
      const { id } = await call(rpc.addUser, { email: `${crypto.randomUUID()}@example.com`, role });
      return this.newKey({ userId: id });
    },
    async newOrganisation(name = crypto.randomUUID()) {
      return signIn(bus, (await call(rpc.createOrganisation, { name, ownerEmail: 'owner@example.com' })).key);
    },
  };
}

/** The code with which a call is refused. */
export const outcomeOf = (call) =>
  call.then(
    () => 'done',
    ({ code }) => code,
  );
