import { eventually } from '@warren/testing';
import { describeRounds, medianOf, type Plan, takeTurns } from '../rounds.ts';
import { unlessItFails } from '../server.ts';
import { printTarget } from '../targets.ts';
import { measureThroughput, printThroughput, type Throughput } from '../throughput.ts';
import { startDbos } from './dbos.ts';
import { startLimit } from './limit.ts';
import { startN8n } from './n8n.ts';
import { startWarren } from './warren.ts';
import { type Contender, expectedReply, request } from './workload.ts';

/** A figure counts only if every run that was answered is stored. */
export async function measureRuns(contender: Contender, plan: Plan): Promise<Throughput> {
  const storedBefore = await contender.storedRuns();
  const sample = await measureThroughput(
    contender,
    { body: request, isRight: (reply) => reply === expectedReply },
    plan,
  );
  // n8n replies first, and stores the run afterwards.
  await eventually(async () => {
    const stored = (await contender.storedRuns()) - storedBefore;
    if (stored < sample.answered) {
      throw new Error(`${contender.name} answered ${sample.answered} runs, and stored only ${stored}.`);
    }
  });
  return sample;
}

/** Prints the figures, and gives a function for the ratio between two contenders. */
async function compare(contenders: Contender[], plan: Plan) {
  const samples = await takeTurns(
    contenders,
    plan,
    (contender) => measureRuns(contender, plan),
    ({ perSecond }) => `${perSecond.toFixed(0)} runs/s`,
  );
  const method = `${plan.connections} at a time, ${describeRounds(plan)}`;
  console.log(`\nA 1 KB POST through three durable steps, with a synchronous reply (${method})\n`);
  printThroughput(samples, 'runs/s', 'DBOS');
  console.log();
  return (figure: keyof Throughput, ...pair: [Contender | undefined, Contender | undefined]) => {
    const [own = NaN, other = NaN] = pair.map((each) => each && medianOf(samples.get(each.name) ?? [], figure));
    return own / other;
  };
}

/** Warren and its peers take turns at one workload, on one PostgreSQL server. */
export async function benchmarkRuns(plan: Plan): Promise<void> {
  await using cleanup = new AsyncDisposableStack();
  const warren = await startWarren(cleanup, 'one-process');
  const separate = process.env.AMQP_URL ? await startWarren(cleanup, 'separate') : undefined;
  const [dbos] = await unlessItFails('DBOS', startDbos(cleanup));
  const [n8n] = plan.withoutN8n ? [] : await unlessItFails('n8n', startN8n(cleanup));
  const limit = await startLimit(cleanup);

  const loaded = await compare(
    [warren, separate, dbos, n8n, limit].filter((each) => !!each),
    plan,
  );
  printTarget('One process against DBOS', loaded('perSecond', warren, dbos), { atLeast: 5 });
  printTarget('One process against tuned n8n', loaded('perSecond', warren, n8n), { atLeast: 10 });
  printTarget('Separate services against DBOS', loaded('perSecond', separate, dbos), { atLeast: 2 });
  console.log(
    `One process reaches ${(100 * loaded('perSecond', warren, limit)).toFixed(0)}% of the limit, one shared INSERT.`,
  );

  const alone = { ...plan, connections: 1, seconds: Math.ceil(plan.seconds / 2) };
  const idle = await compare(
    [warren, dbos].filter((each) => !!each),
    alone,
  );
  printTarget('p50 against DBOS', idle('medianLatency', warren, dbos), { atMost: 1 });
}
