// `npm run bench`: Warren and DBOS take turns at one workload, on one PostgreSQL server.
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { startLocalPostgres } from '@warren/local-postgres';
import { z } from 'zod';
import { startDbos } from './dbos.ts';
import { measure, type Sample } from './load.ts';
import { startWarren } from './warren.ts';
import type { Contender } from './workload.ts';

const count = (fallback: number) => z.coerce.number().int().min(1).max(1000).default(fallback);
const optionsSchema = z.object({ seconds: count(10), rounds: count(3), connections: count(32) });
const options = { seconds: { type: 'string' }, rounds: { type: 'string' }, connections: { type: 'string' } } as const;

// The servers are stopped on the way out, so a signal ends the benchmark between two measurements.
const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interruption.abort(new Error('Interrupted.')));

async function startContenders(cleanup: AsyncDisposableStack): Promise<Contender[]> {
  if (!process.env.DATABASE_URL) {
    const dataDir = await mkdtemp(path.join(tmpdir(), 'warren-bench-'));
    cleanup.defer(() => rm(dataDir, { recursive: true, force: true }));
    process.env.DATABASE_URL = cleanup.adopt(await startLocalPostgres({ dataDir }), (server) => server.stop()).url;
  }
  const contenders = [cleanup.use(await startWarren('one-process'))];
  if (process.env.AMQP_URL) contenders.push(cleanup.use(await startWarren('separate')));
  try {
    contenders.push(cleanup.use(await startDbos()));
  } catch (error) {
    console.error(`DBOS is left out, so there is no ratio: ${(error as Error).message}`);
  }
  return contenders;
}

function medianOf(samples: Sample[], figure: keyof Sample): number {
  const sorted = samples.map((sample) => sample[figure]).sort((a, b) => a - b);
  return sorted[Math.floor((sorted.length - 1) / 2)] ?? NaN;
}

async function run(): Promise<void> {
  const { seconds, rounds, connections } = optionsSchema.parse(parseArgs({ options }).values);
  await using cleanup = new AsyncDisposableStack();
  const contenders = await startContenders(cleanup);
  const samples = new Map(contenders.map(({ name }): [string, Sample[]] => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const contender of contenders) {
      interruption.signal.throwIfAborted();
      const sample = await measure(contender, connections, seconds);
      console.error(
        `${round ? `Round ${round}` : 'Warm-up'}: ${contender.name}, ${sample.runsPerSecond.toFixed(0)} runs/s`,
      );
      if (round) samples.get(contender.name)?.push(sample);
    }
  }

  const method = `${connections} connections, median of ${rounds} x ${seconds} s, ${availableParallelism()} cores`;
  console.log(`\nA 1 KB POST through three durable steps, with a synchronous reply (${method})\n`);
  const peer = samples.get('DBOS');
  for (const [name, own] of samples) {
    const speed = medianOf(own, 'runsPerSecond');
    const latency = `mean ${medianOf(own, 'meanLatency').toFixed(1)} ms, p99 ${medianOf(own, 'slowestPercent')} ms`;
    const ratio = peer && own !== peer ? `${(speed / medianOf(peer, 'runsPerSecond')).toFixed(1)}x DBOS` : '';
    console.log(`${name.padEnd(24)}${speed.toFixed(0).padStart(6)} runs/s   ${latency.padEnd(30)}${ratio}`.trimEnd());
  }
}

await run().catch((error: unknown) => {
  console.error(error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message);
  process.exitCode = 1;
});
