import path from 'node:path';
import { startLocalPostgres } from '@warren/local-postgres';
import type { Sources } from './choose-server.ts';
import { startInstalledRabbitmq } from './installed-rabbitmq.ts';
import type { Settings } from './settings.ts';

// Loaded on demand: testcontainers takes about a second to import.
const containers = () => import('./containers.ts');

// A download is worth its wait only to a run that can use nothing else.
const image = (name: string, { required }: Settings) => ({ name, mayPull: required === 'containers' });

export const postgresSources = (settings: Settings, folder: string): Sources => ({
  name: 'PostgreSQL',
  variable: 'DATABASE_URL',
  givenUrl: settings.databaseUrl,
  container: async () => (await containers()).startPostgresContainer(image(settings.postgresImage, settings)),
  local: async () => ({ ...(await startLocalPostgres({ dataDir: folder })), origin: 'embedded' }),
});

export const rabbitmqSources = (settings: Settings, folder: string): Sources => ({
  name: 'RabbitMQ',
  variable: 'AMQP_URL',
  givenUrl: settings.amqpUrl,
  container: async () => (await containers()).startRabbitmqContainer(image(settings.rabbitmqImage, settings)),
  local: () => startInstalledRabbitmq(path.join(folder, 'rabbitmq')),
});
