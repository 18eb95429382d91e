import { PostgreSqlContainer } from '@testcontainers/postgresql';
import { RabbitMQContainer } from '@testcontainers/rabbitmq';
import { getContainerRuntimeClient, ImageName, type StartedTestContainer, Wait } from 'testcontainers';
import { Unavailable, type Server } from './server.ts';

export interface Image {
  name: string;
  mayPull: boolean;
}

const STARTUP_MS = 120_000;
const A_DAY_MS = 86_400_000;

async function checkAvailable({ name, mayPull }: Image): Promise<void> {
  const engine = await getContainerRuntimeClient().catch((cause: unknown) => {
    throw new Unavailable('no container engine', { cause });
  });
  if (!mayPull && !(await engine.image.exists(ImageName.fromString(name)))) {
    throw new Unavailable(`the container engine has no image ${name}`);
  }
}

const asServer = (container: StartedTestContainer, image: Image, url: string): Server => ({
  url,
  origin: `a container of ${image.name}, through testcontainers`,
  async stop() {
    await container.stop();
  },
});

export async function startPostgresContainer(image: Image): Promise<Server> {
  await checkAvailable(image);
  const container = await new PostgreSqlContainer(image.name)
    // Each Jest worker may be running a whole stack, with a pool for every service.
    .withCommand(['postgres', '-c', 'max_connections=300'])
    // The module's health check would go on four times a second. One that times out leaves an orphan, whose exit
    // the server, being process 1, takes for a crash of its own.
    .withHealthCheck({ test: ['CMD', 'true'], interval: A_DAY_MS })
    // The server that sets up the database says it first.
    .withWaitStrategy(Wait.forLogMessage('database system is ready to accept connections', 2))
    .withStartupTimeout(STARTUP_MS)
    .start();
  return asServer(container, image, container.getConnectionUri());
}

export async function startRabbitmqContainer(image: Image): Promise<Server> {
  await checkAvailable(image);
  const container = await new RabbitMQContainer(image.name).withStartupTimeout(STARTUP_MS).start();
  return asServer(container, image, container.getAmqpUrl().replace('//', '//guest:guest@'));
}
