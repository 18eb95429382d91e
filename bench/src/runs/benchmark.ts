import { describeRounds, type Plan, takeTurns } from '../rounds.ts';
import { unlessItFails } from '../server.ts';
import { measureThroughput, printThroughput, type Throughput } from '../throughput.ts';
import { startDbos } from './dbos.ts';
import { startWarren } from './warren.ts';
import { type Contender, expectedReply, request } from './workload.ts';

/** A figure counts only if every run that was answered is stored. */
async function measure(contender: Contender, plan: Plan): Promise<Throughput> {
  const storedBefore = await contender.storedRuns();
  const sample = await measureThroughput(
    contender,
    { body: request, isRight: (reply) => reply === expectedReply },
    plan,
  );
  const stored = (await contender.storedRuns()) - storedBefore;
  if (stored < sample.answered) {
    throw new Error(`${contender.name} answered ${sample.answered} runs, and stored only ${stored}.`);
  }
  return sample;
}

/** Warren and DBOS take turns at one workload, on one PostgreSQL server. */
export async function benchmarkRuns(plan: Plan): Promise<void> {
  await using cleanup = new AsyncDisposableStack();
  const contenders = [await startWarren(cleanup, 'one-process')];
  if (process.env.AMQP_URL) contenders.push(await startWarren(cleanup, 'separate'));
  contenders.push(...(await unlessItFails('DBOS', startDbos(cleanup))));
  const samples = await takeTurns(
    contenders,
    plan,
    (contender) => measure(contender, plan),
    ({ perSecond }) => `${perSecond.toFixed(0)} runs/s`,
  );
  const method = `${plan.connections} connections, ${describeRounds(plan)}`;
  console.log(`\nA 1 KB POST through three durable steps, with a synchronous reply (${method})\n`);
  printThroughput(samples, 'runs/s', 'DBOS');
}
