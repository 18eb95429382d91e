import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from '@commander-js/extra-typings';
import { z } from 'zod';
import { type HttpReply, send } from '../client/http.ts';
import { Failure, NoAnswer, UsageError } from '../failure.ts';
import { setting } from '../settings.ts';
import { output } from '../terminal/output.ts';

// By then the scheduler's own timer has the slot.
const PATIENCE_MS = 25_000;
const RETRY_MS = 1000;

function required(name: string): string {
  const value = setting(name);
  if (!value) throw new UsageError(`${name} is not set. The scheduler sets it in the CronJobs that it makes.`);
  return value;
}

/** A tick can be repeated freely, so this waits through a restart of the scheduler. */
async function persist(attempt: () => Promise<HttpReply>): Promise<HttpReply> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      const reply = await attempt();
      if (reply.status < 500 || Date.now() > deadline) return reply;
    } catch (error) {
      if (!(error instanceof NoAnswer) || Date.now() > deadline) throw error;
    }
    await sleep(RETRY_MS);
  }
}

export const tickCommand = () =>
  new Command('tick')
    .summary('wake one schedule; CronJobs run this')
    .description(
      'Tells the scheduler at WARREN_TICK_URL to fire what is due of the schedule WARREN_SCHEDULE_ID, with WARREN_TICK_TOKEN.',
    )
    .action(async () => {
      const url = URL.parse(`/tick/${encodeURIComponent(required('WARREN_SCHEDULE_ID'))}`, required('WARREN_TICK_URL'));
      if (!url) throw new UsageError('WARREN_TICK_URL is not a URL.');
      const headers = { authorization: `Bearer ${required('WARREN_TICK_TOKEN')}` };
      const { status, body } = await persist(() =>
        send(url, { method: 'POST', headers, signal: AbortSignal.timeout(10_000) }),
      );
      if (status !== 200) throw new Failure(`The scheduler answered ${status}: ${body.slice(0, 500)}`);
      const reply = z.object({ fired: z.int() }).parse(JSON.parse(body));
      output.result(reply, reply.fired === 0 ? 'Nothing was due.' : `Runs started: ${reply.fired}`);
    });
