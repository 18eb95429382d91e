import { setTimeout as sleep } from 'node:timers/promises';
import { type StackOptions, startHttpServer, startStack } from '@warren/testing';
import pg from 'pg';
import type { Plan } from '../rounds.ts';
import { type Claim, claimsOf } from './claims.ts';
import { runTrial } from './trial.ts';
import { deploy, floods, quiet, SLOW_CALL_MS } from './workloads.ts';

/** Small enough that a flood reaches them within seconds, and that what it leaves is soon worked off. */
const LIMITS = { WARREN_MAX_BACKLOG: '300', WARREN_MAX_ACTIVE_RUNS: '60' };

async function flood(arrangement: StackOptions['arrangement'], slowUrl: string, plan: Plan): Promise<Claim[]> {
  await using cleanup = new AsyncDisposableStack();
  const stack = cleanup.adopt(await startStack({ arrangement, env: LIMITS }), (started) => started.stop());
  const database = new pg.Client(stack.databaseUrl);
  await database.connect();
  cleanup.defer(() => database.end());
  const bystander = await deploy(stack, quiet, slowUrl);
  const claims: Claim[] = [];
  for (const workload of floods) {
    plan.signal.throwIfAborted();
    const targets = { flood: await deploy(stack, workload, slowUrl), quiet: bystander };
    const found = claimsOf(await runTrial(stack, database, targets, 1.5 * plan.seconds));
    console.log(`\n${arrangement === 'separate' ? 'Separate services' : 'One process'}: ${workload.name}`);
    for (const { name, holds, evidence } of found)
      console.log(`  ${name.padEnd(30)}${holds ? 'holds' : 'FAILS'}  ${evidence}`);
    claims.push(...found);
  }
  return claims;
}

/** One organisation offers ten times what Warren sustains, while another makes five calls a second. */
export async function benchmarkOverload(plan: Plan): Promise<void> {
  await using cleanup = new AsyncDisposableStack();
  const slow = await startHttpServer((_, response) => sleep(SLOW_CALL_MS).then(() => response.end()));
  cleanup.defer(() => slow.close());
  const settings = Object.entries(LIMITS).map((setting) => setting.join('='));
  console.log(`\nOverload for ${1.5 * plan.seconds} s, with ${settings.join(' ')}`);
  const claims = await flood('one-process', slow.url, plan);
  if (process.env.AMQP_URL) claims.push(...(await flood('separate', slow.url, plan)));
  const failed = claims.filter(({ holds }) => !holds);
  if (failed.length > 0) throw new Error(`${failed.length} of the ${claims.length} claims about overload do not hold.`);
}
