import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { deleteNamespace } from '@warren/messaging';
import { connect } from 'amqplib';
import { describeRounds, median, type Plan, takeTurns } from '../rounds.ts';
import { printThroughput, type Throughput } from '../throughput.ts';
import { nest } from './nest.ts';
import { warren } from './warren.ts';
import {
  type Client,
  DURABILITIES,
  durabilitySchema,
  IN_FLIGHT,
  type Setting,
  TEXT,
  type Transport,
} from './workload.ts';

interface Contender extends Client {
  name: string;
}

const GRACE_MS = 15_000;

async function deleteQueues(url: string, queues: string[]): Promise<void> {
  const connection = await connect(url);
  const channel = await connection.createChannel();
  for (const queue of queues) await channel.deleteQueue(queue);
  await connection.close();
}

async function start(
  cleanup: AsyncDisposableStack,
  name: string,
  transport: Transport,
  setting: Setting,
): Promise<Contender> {
  cleanup.defer(() => deleteQueues(setting.url, transport.queues(setting)));
  const env = { NODE_ENV: 'production', SETTING: JSON.stringify({ name, ...setting }) };
  const worker = fork(new URL('serve.js', import.meta.url), { env });
  const exited = once(worker, 'exit');
  cleanup.defer(async () => {
    worker.kill('SIGKILL');
    await exited;
  });
  await Promise.race([once(worker, 'message'), exited]);
  if (worker.exitCode !== null) throw new Error(`The worker of ${name} did not start.`);
  return { name, ...cleanup.adopt(transport.connect(setting), (client) => client.close()) };
}

/** A figure counts only if every call got its own reply. */
async function measure(contender: Contender, { seconds }: Plan): Promise<Throughput> {
  const latencies: number[] = [];
  const began = performance.now();
  let calls = 0;
  async function keepCalling() {
    for (let sentAt; (sentAt = performance.now()) < began + seconds * 1000;) {
      const id = ++calls;
      const reply = (await contender.call({ id, text: TEXT })) as { id?: unknown; length?: unknown };
      if (reply.id !== id || reply.length !== TEXT.length) throw new Error(`${contender.name} gave a wrong reply.`);
      latencies.push(performance.now() - sentAt);
    }
  }
  // Nest's client has no timeout of its own.
  const stalled = once(AbortSignal.timeout(seconds * 1000 + GRACE_MS), 'abort');
  await Promise.race([Promise.all(Array.from({ length: IN_FLIGHT }, keepCalling)), stalled]);
  const answered = latencies.length;
  if (answered < calls) throw new Error(`${contender.name} left ${calls - answered} calls without a reply.`);

  const perSecond = (answered * 1000) / (performance.now() - began);
  const slowest = Float64Array.from(latencies).sort()[Math.floor(answered * 0.99)] ?? NaN;
  return { answered, perSecond, medianLatency: median(latencies), slowestPercent: Math.round(slowest) };
}

async function compare(setting: Setting, plan: Plan): Promise<void> {
  await using cleanup = new AsyncDisposableStack();
  cleanup.defer(() => deleteNamespace(setting.url, setting.namespace));
  const contenders = [await start(cleanup, 'Warren', warren, setting), await start(cleanup, 'NestJS', nest, setting)];
  const describe = ({ perSecond }: Throughput) => `${perSecond.toFixed(0)} calls/s`;
  const samples = await takeTurns(contenders, plan, (contender) => measure(contender, plan), describe);
  console.log(
    `\nRPC at ${IN_FLIGHT} in flight: ${DURABILITIES[setting.durability]}, noDelay (${describeRounds(plan)})\n`,
  );
  printThroughput(samples, 'calls/s', 'NestJS');
}

/** The messaging library and NestJS's own RabbitMQ transport take turns on one broker. */
export async function benchmarkRpc(plan: Plan): Promise<void> {
  const url = process.env.AMQP_URL;
  if (!url) {
    console.error('RPC is left out, because it needs RabbitMQ. Set AMQP_URL.');
    return;
  }
  for (const durability of durabilitySchema.options) {
    await compare({ url, namespace: `bench-${randomUUID()}`, durability }, plan);
  }
}
