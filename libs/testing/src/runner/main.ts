// `npm test`, after the build: finds servers, runs Jest against them, and removes whatever it started.
import { mkdtemp, rm } from 'node:fs/promises';
import { constants, tmpdir } from 'node:os';
import path from 'node:path';
import { chooseServer, type Sources } from './choose-server.ts';
import { runJest, type JestOutcome } from './jest.ts';
import { messageOf, Unavailable } from './server.ts';
import { readSettings } from './settings.ts';
import { postgresSources, rabbitmqSources } from './sources.ts';

const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  // Not `once`: testcontainers loads signal-exit, which ends the process when it finds no other listener.
  process.on(signal, () => {
    process.exitCode = 128 + constants.signals[signal];
    interruption.abort(new Error('Interrupted.'));
  });
}
// The terminal or the pipe may be gone, and the servers still have to be stopped.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

async function runTests(args: string[]): Promise<JestOutcome> {
  const settings = readSettings(process.env);
  await using cleanup = new AsyncDisposableStack();
  const folder = await mkdtemp(path.join(tmpdir(), 'warren-test-'));
  cleanup.defer(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));

  async function start(sources: Sources): Promise<string> {
    const server = await chooseServer(sources, settings.required);
    cleanup.defer(() => server.stop());
    console.error(`${sources.name}: ${server.origin}`);
    return server.url;
  }

  function doWithoutBroker(error: unknown): undefined {
    if (!(error instanceof Unavailable)) throw error;
    const warn = () => console.error(`${error.message}. The suites that need a broker are SKIPPED.`);
    warn();
    // Again at the end, where people look.
    cleanup.defer(warn);
  }

  const database = start(postgresSources(settings, folder));
  const broker = start(rabbitmqSources(settings, folder)).catch(doWithoutBroker);
  // If one fails, the other must finish starting before it can be stopped.
  await Promise.allSettled([database, broker]);
  const env = { ...process.env, DATABASE_URL: await database, AMQP_URL: await broker };
  return await runJest({ args, env, folder, interruption: interruption.signal });
}

try {
  const { exitCode, totals } = await runTests(process.argv.slice(2));
  if (totals !== undefined) console.log(totals);
  process.exitCode ??= exitCode;
} catch (error) {
  console.error(messageOf(error));
  process.exitCode ??= 1;
}
