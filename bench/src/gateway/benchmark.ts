import { fileURLToPath } from 'node:url';
import { describeRounds, median, type Plan, takeTurns } from '../rounds.ts';
import { startServer, unlessItFails } from '../server.ts';
import { measureThroughput, printThroughput } from '../throughput.ts';
import { measureFirstChunk } from './first-chunk.ts';
import { startPortkey } from './portkey.ts';
import { startWarren } from './warren.ts';
import { ANSWER, chatRequest, type Contender, PROVIDER_KEY } from './workload.ts';

async function compareThroughput(contenders: Contender[], plan: Plan): Promise<void> {
  const load = { body: chatRequest(false), isRight: (reply: string) => reply.includes(`"content":"${ANSWER}"`) };
  async function measure(contender: Contender) {
    const sample = await measureThroughput(contender, load, plan);
    await contender.checkUsage?.(sample.answered, plan.connections);
    return sample;
  }
  const samples = await takeTurns(contenders, plan, measure, ({ perSecond }) => `${perSecond.toFixed(0)} requests/s`);
  console.log(
    `\nA 1 KB chat completion from a stub provider (${plan.connections} connections, ${describeRounds(plan)})\n`,
  );
  printThroughput(samples, 'requests/s', 'Portkey');
}

async function compareFirstChunk(contenders: Contender[], plan: Plan): Promise<void> {
  async function measure(contender: Contender) {
    const { answered, delay } = await measureFirstChunk(contender, plan.seconds);
    await contender.checkUsage?.(answered, 0);
    return delay;
  }
  const samples = await takeTurns(contenders, plan, measure, (delay) => `${delay.toFixed(2)} ms to the first chunk`);
  console.log(`\nThe delay to its first chunk, when streamed (1 connection, ${describeRounds(plan)})\n`);
  const peer = samples.get('Portkey');
  for (const [name, own] of samples) {
    const ratio = peer && own !== peer ? `${(median(own) / median(peer)).toFixed(3)}x Portkey` : '';
    console.log(`${name.padEnd(24)}${median(own).toFixed(2).padStart(6)} ms   ${ratio}`.trimEnd());
  }
}

/** Warren's gateway and Portkey take turns in front of one provider. */
export async function benchmarkGateway(plan: Plan): Promise<void> {
  await using cleanup = new AsyncDisposableStack();
  const baseUrl = `${await startServer(cleanup, fileURLToPath(new URL('stub-provider.js', import.meta.url)))}/v1`;
  const stub = {
    name: 'The stub, direct',
    url: `${baseUrl}/chat/completions`,
    headers: { authorization: `Bearer ${PROVIDER_KEY}` },
  };
  const gateways = [
    await startWarren(cleanup, baseUrl),
    ...(await unlessItFails('Portkey', startPortkey(cleanup, baseUrl))),
  ];
  await compareThroughput(gateways, plan);
  await compareFirstChunk([...gateways, stub], { ...plan, seconds: Math.ceil(plan.seconds / 4) });
}
