import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplication } from '@nestjs/common';
import type { ServiceName } from '@warren/contracts';
import type { InProcessBroker } from '@warren/messaging';
import type { DestinationStream } from 'pino';
import { withConnections } from '../connections.ts';
import { FrontServer } from '../http/front-server.ts';
import { Egress, type Resolver } from '../network/egress.ts';
import { createLogger } from '../operations/logger.ts';
import { Metrics } from '../operations/metrics.ts';
import { operationsRoutes } from '../operations/operations-routes.ts';
import type { Purpose } from '../operations/readiness.ts';
import { collectSpentBuffers } from '../operations/spent-buffers.ts';
import { type Env, readSettings, settingsSchema } from '../settings.ts';
import { startTracing } from '../tracing/start-tracing.ts';
import type { ServiceContext, ServiceDefinition } from './definition.ts';
import { type StartedService, startService } from './start-service.ts';

export interface StartOptions {
  env: Env;
  /** The bus when `AMQP_URL` is unset. */
  broker?: InProcessBroker;
  /** The default is standard output. */
  logs?: DestinationStream;
  resolver?: Resolver;
}

export interface RunningServices {
  url: string;
  appOf(name: ServiceName): INestApplication | undefined;
  stop(): Promise<void>;
}

/**
 * Runs one service, or several, in this process. Each is a Nest application with its own bus connection and schema.
 * They start in order and stop in reverse, and the last one gets the HTTP requests.
 */
export async function startServices(definitions: ServiceDefinition[], options: StartOptions): Promise<RunningServices> {
  const settings = readSettings(settingsSchema, withConnections(options.env));
  const logger = createLogger(settings.WARREN_LOG_LEVEL, options.logs);
  const metrics = new Metrics();
  const started = new Map<ServiceName, StartedService>();
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);

  async function failing(purpose: Purpose): Promise<string[]> {
    if (server.isDraining) return ['stopping'];
    if (!server.listener) return ['starting'];
    const lists = await Promise.all([...started.values()].map(({ readiness }) => readiness.failing(purpose)));
    return [...new Set(lists.flat())];
  }

  // Triggers may have half, so that a flood of them leaves room for the console and the gateway.
  const mostUnderWay = 2 * settings.WARREN_MAX_REQUESTS;
  const server = new FrontServer(operationsRoutes(failing, metrics.registry), metrics, logger, mostUnderWay);
  const url = await server.listen(settings.PORT, settings.HOST);
  const cleanup = new AsyncDisposableStack();
  let stopped: Promise<void> | undefined;
  const stop = () => (stopped ??= shutDown());

  async function shutDown(): Promise<void> {
    server.drain();
    // A load balancer takes a moment to learn that this replica is leaving, and sends it requests until then.
    if (server.listener && settings.WARREN_DRAIN_SECONDS > 0) await sleep(settings.WARREN_DRAIN_SECONDS * 1000);
    stopping.abort();
    await server.close();
    await cleanup.disposeAsync();
  }

  cleanup.use(collectSpentBuffers());
  const egress = cleanup.adopt(new Egress(settings.WARREN_EGRESS_ALLOW, options.resolver), (made) => made.close());
  const context: ServiceContext = {
    env: options.env,
    settings,
    url,
    stopping: stopping.signal,
    listenerOf: (name) => started.get(name)?.http.listener,
  };
  try {
    const processName = definitions.length === 1 ? `warren-${definitions[0]?.name}` : 'warren';
    cleanup.use(await startTracing(processName, options.env, logger));
    const shared = { context, logger, metrics, egress, cleanup, broker: options.broker };
    for (const definition of definitions) started.set(definition.name, await startService(definition, shared));
  } catch (error) {
    await stop().catch((err: unknown) => logger.warn({ err }, 'Could not clean up after a failed start'));
    throw error;
  }
  server.listener = [...started.values()].at(-1)?.http.listener;
  return { url, stop, appOf: (name) => started.get(name)?.app };
}
