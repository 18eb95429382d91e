import { Argument, Command } from '@commander-js/extra-typings';
import { type ServiceName, serviceNames } from '@warren/contracts';
import { examples } from '../terminal/text.ts';
import { type Lifetime, runServer } from './lifetime.ts';
import { loadServices } from './services.ts';

async function serve(service: ServiceName, { cleanup, stopRequested }: Lifetime): Promise<void> {
  const { startServices } = await import('@warren/runtime');
  const starting = startServices(await loadServices([service]), { env: process.env });
  const running = await Promise.race([starting, stopRequested]);
  if (!running) return;
  cleanup.defer(() => running.stop());
  // In the form of the logs, which are all that this process prints.
  console.log(JSON.stringify({ level: 'info', time: new Date(), service, url: running.url, msg: 'Started' }));
  await stopRequested;
}

export const serveCommand = () =>
  new Command('serve')
    .summary('run one service, on PostgreSQL and RabbitMQ')
    .description(
      'Runs one service in this process. Each needs AMQP_URL and its own PORT, and all but api need DATABASE_URL. ' +
        'The config service also takes WARREN_ENCRYPTION_KEY and WARREN_ADMIN_KEY.',
    )
    .addArgument(new Argument('<service>', 'the service to run').choices(serviceNames))
    .addHelpText('after', examples('PORT=3001 warren serve executor', 'HOST=0.0.0.0 PORT=3000 warren serve api'))
    .action((service) => runServer((lifetime) => serve(service, lifetime)));
