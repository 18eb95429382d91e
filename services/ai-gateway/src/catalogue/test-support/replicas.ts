import { Module } from '@nestjs/common';
import { scopesOfRole } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { InProcessBroker } from '@warren/messaging';
import { busCodec, startServices } from '@warren/runtime';
import { createDatabase } from '@warren/testing';
import { catalogue, LlmConfigs } from '../index.ts';

const { controllers, providers, ...storage } = catalogue;

@Module({ controllers, providers })
class CatalogueModule {}

const service = { name: 'ai-gateway', module: CatalogueModule, storage: { schema: 'ai_gateway', ...storage } };

/** A database for a file of tests, with replicas of the catalogue on it. */
export async function createInstallation() {
  const database = await createDatabase();
  const started = [];

  /** With a broker of its own, a replica is the one that answers its calls, and it hears no other's notices. */
  async function start(broker = new InProcessBroker()) {
    const env = { PORT: '0', DATABASE_URL: database.url };
    const running = await startServices([service], { env, broker, logs: { write: () => undefined } });
    started.push(running);
    const app = running.appOf('ai-gateway');
    const bus = broker.connect({ codec: busCodec });
    return {
      broker,
      bus,
      configs: app.get(LlmConfigs),
      store: app.get(EventStore),
      as:
        (actor) =>
        async (contract, fields = {}) =>
          bus.call(contract, { ...fields, actor }),
    };
  }

  async function close() {
    await Promise.all(started.map(({ stop }) => stop()));
    await database.drop();
  }

  return { database, start, close };
}

/** In a new organisation, unless one is given. */
export const newActor = (role = 'owner', organisationId = crypto.randomUUID()) => ({
  organisationId,
  userId: crypto.randomUUID(),
  keyId: crypto.randomUUID(),
  email: 'ada@example.com',
  role,
  scopes: scopesOfRole[role],
});

/** The code with which a call is refused. */
export const outcomeOf = (call) =>
  call.then(
    () => 'done',
    ({ code }) => code,
  );
