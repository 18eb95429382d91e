import 'reflect-metadata';
import { type INestApplication, Module, type Provider } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Blobs } from '@warren/blobs';
import { pingService } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { InProcessBroker } from '@warren/messaging';
import { BusServer } from '@warren/messaging/nest';
import type { Logger } from 'pino';
import { Registry } from 'prom-client';
import { AllowedFolders } from '../files/allowed-folders.ts';
import { HttpHost } from '../http/http-host.ts';
import { ProblemFilter } from '../http/problems.ts';
import { Egress } from '../network/egress.ts';
import { deadLetterCounter } from '../operations/dead-letters.ts';
import { nestLogger } from '../operations/logger.ts';
import type { Metrics } from '../operations/metrics.ts';
import { Readiness } from '../operations/readiness.ts';
import { Retention } from '../retention/retention.ts';
import { traceBus } from '../tracing/trace-bus.ts';
import { connectBus } from './connect-bus.ts';
import { BUS, LOGGER, ServiceContext, type ServiceDefinition } from './definition.ts';
import { EnvironmentCache } from './environment-cache.ts';
import { KeyCache } from './key-cache.ts';
import { openBlobs } from './open-blobs.ts';
import { openStore } from './open-store.ts';

/** What the services of one process share. */
export interface Shared {
  context: ServiceContext;
  logger: Logger;
  metrics: Metrics;
  egress: Egress;
  broker?: InProcessBroker;
  /** Runs in reverse at shutdown, and also when the start fails halfway. */
  cleanup: AsyncDisposableStack;
}

export interface StartedService {
  app: INestApplication;
  http: HttpHost;
  readiness: Readiness;
}

@Module({})
class RuntimeModule {}

export async function startService(definition: ServiceDefinition, shared: Shared): Promise<StartedService> {
  const { name, storage, needs = [] } = definition;
  const { context, metrics, cleanup } = shared;
  const logger = shared.logger.child({ service: name });
  const readiness = new Readiness();
  const http = new HttpHost(logger);

  const bus = cleanup.adopt(connectBus(context.settings, shared.broker, logger), (opened) => opened.close());
  traceBus(bus, name);
  // The figure is the same for all services, so one reports it.
  if (name === 'api') metrics.watchDeadLetters(deadLetterCounter(context.settings, shared.broker));
  readiness.addFor('every route', 'bus', () => bus.isReady());
  // Triggers are accepted while the broker is away, but only by a replica that could fetch its secrets before.
  let hasReachedBus = false;
  readiness.addFor('traffic', 'bus', () => (hasReachedBus ||= bus.isReady()));
  for (const other of needs.filter((needed) => !context.listenerOf(needed))) {
    const isReady = async () => (await bus.call(pingService(other), {}, { timeoutMs: 1500 })).ready;
    readiness.addFor('every route', other, isReady);
  }
  const environments = new EnvironmentCache(bus);
  const keys = new KeyCache(bus);
  await environments.start();
  await keys.start();

  const providers: Provider[] = [
    { provide: BUS, useValue: bus },
    { provide: LOGGER, useValue: logger },
    { provide: ServiceContext, useValue: context },
    {
      provide: AllowedFolders,
      useValue: new AllowedFolders(context.settings.WARREN_FILE_ALLOW, context.settings.WARREN_DATA_DIR),
    },
    { provide: Egress, useValue: shared.egress },
    { provide: EnvironmentCache, useValue: environments },
    { provide: HttpHost, useValue: http },
    { provide: KeyCache, useValue: keys },
    { provide: Readiness, useValue: readiness },
    { provide: Registry, useValue: metrics.registry },
  ];
  const store =
    storage && cleanup.adopt(await openStore(storage, context.settings, logger, bus), (opened) => opened.close());
  if (store) {
    readiness.add('database', () => store.manager.query('SELECT 1'));
    metrics.watch(name, store);
    providers.push({ provide: EventStore, useValue: store });
  }
  const database = store && { store, schema: storage.schema };
  providers.push({
    provide: Blobs,
    useValue: await openBlobs({ service: name, bus, logger, database }, context, cleanup),
  });
  const retention = cleanup.adopt(new Retention(context, metrics.registry, logger, store), (started) => started.stop());
  providers.push({ provide: Retention, useValue: retention });

  const app = await NestFactory.create(
    { module: RuntimeModule, global: true, imports: [definition.module], providers, exports: providers },
    http.adapter,
    { logger: nestLogger(shared.logger), abortOnError: false, bodyParser: false },
  );
  cleanup.defer(() => app.close());
  cleanup.defer(() => bus.drain());
  app.useGlobalFilters(new ProblemFilter(logger));
  app.connectMicroservice({ strategy: new BusServer(bus) });
  // Modules start before the first message reaches them.
  await app.init();
  await http.fastify.ready();
  await app.startAllMicroservices();
  await bus.handle(pingService(name), async () => ({ ready: (await readiness.failing()).length === 0 }));
  return { app, http, readiness };
}
