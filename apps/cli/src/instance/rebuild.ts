import { existsSync } from 'node:fs';
import { Argument, Command } from '@commander-js/extra-typings';
import { type ServiceName, serviceNames } from '@warren/contracts';
import { Failure } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { counted, examples } from '../terminal/text.ts';
import { DataFolder } from './data-folder.ts';
import { loadServices, startEmbeddedDatabase } from './services.ts';

async function findDatabase(cleanup: AsyncDisposableStack): Promise<string> {
  const { withConnections } = await import('@warren/runtime');
  const given = withConnections(process.env).DATABASE_URL?.trim();
  if (given) return given;
  const folder = new DataFolder();
  const instance = folder.runningInstance();
  if (instance?.databaseUrl) return instance.databaseUrl;
  if (instance) throw new Failure(`The instance at ${instance.url} has a database of its own. Set DATABASE_URL to it.`);
  if (!existsSync(folder.file('postgres'))) {
    throw new Failure(`There is no database in ${folder.path}. Set WARREN_DATA_DIR or DATABASE_URL.`);
  }
  return cleanup.adopt(await startEmbeddedDatabase(folder.path), (started) => started.stop()).url;
}

async function rebuild(names: readonly ServiceName[]): Promise<void> {
  await using cleanup = new AsyncDisposableStack();
  const env = { ...process.env, DATABASE_URL: await findDatabase(cleanup) };
  const { rebuildService } = await import('@warren/runtime');
  const items = [];
  for (const definition of await loadServices(names)) {
    const streams = await rebuildService(definition, env);
    const counts = Object.entries(streams).map(([type, count]) => counted(count, `${type} stream`));
    output.progress(`${definition.name}: ${counts.length > 0 ? `replayed ${counts.join(', ')}` : 'stores nothing'}`);
    items.push({ service: definition.name, streams });
  }
  output.result({ items });
}

export const rebuildCommand = () =>
  new Command('rebuild')
    .summary('make the read models again from the events')
    .description(
      'Makes the read models again from the stored events, in DATABASE_URL or else in the embedded database. ' +
        'Warren may be running: reads go on, and writes wait for the rebuild.',
    )
    .addArgument(new Argument('[service...]', 'the services to rebuild; all if none is named').choices(serviceNames))
    .addHelpText('after', examples('warren rebuild', 'DATABASE_URL=postgres://db/warren warren rebuild executor'))
    .action((names) => rebuild(names.length > 0 ? [...new Set(names)] : serviceNames));
