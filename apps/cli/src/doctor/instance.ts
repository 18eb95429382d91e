import { z } from 'zod';
import { Api } from '../client/api.ts';
import { send } from '../client/http.ts';
import { messageOf, Refused } from '../failure.ts';
import { healthOfAll } from '../workflows/health.ts';
import { judgeDeadLetters, judgeLateness, judgeOutbox } from './backlog.ts';
import { fault, type Finding, ok, skipped } from './finding.ts';

const TIMEOUT_MS = 10_000;

const readinessSchema = z.object({ status: z.enum(['ready', 'not ready']), failing: z.array(z.string()).default([]) });

const JUDGES = {
  warren_outbox_oldest_age_seconds: judgeOutbox,
  warren_dead_letters: judgeDeadLetters,
  warren_schedule_lateness_seconds: judgeLateness,
};

const get = (url: string) =>
  send(new URL(url), { method: 'GET', headers: {}, signal: AbortSignal.timeout(TIMEOUT_MS) });

/** Throws unless a Warren answers. */
export async function readinessAt(url: string): Promise<z.infer<typeof readinessSchema>> {
  const { status, body } = await get(`${url}/readyz`);
  try {
    return readinessSchema.parse(JSON.parse(body));
  } catch {
    throw new Error(`${url} answered ${status}, and not as Warren does.`);
  }
}

async function judgeMetrics(url: string): Promise<Finding[]> {
  const { body } = await get(`${url}/metrics`);
  return Object.entries(JUDGES).flatMap(([metric, judge]) => {
    const samples = body.matchAll(new RegExp(`^${metric}(?:\\{.*\\})? (\\S+)$`, 'gm'));
    const values = Array.from(samples, ([, value]) => Number(value)).filter(Number.isFinite);
    return values.length > 0 ? [judge(Math.max(...values))] : [];
  });
}

async function checkTriggers(): Promise<Finding[]> {
  let api: Api;
  try {
    api = new Api();
  } catch {
    return [skipped('triggers', 'Set WARREN_URL and WARREN_API_KEY to check them.')];
  }
  try {
    const all = await healthOfAll(api);
    const faults = all
      .filter(({ status }) => status === 'failing')
      .map(({ name, id, lastError }) =>
        fault(
          'triggers',
          `"${name}" is failing. ${lastError?.message ?? ''}`.trim(),
          `See \`warren workflows health ${id}\`.`,
        ),
      );
    return [
      ok('api key', 'It is accepted.'),
      ...(faults.length > 0 ? faults : [ok('triggers', `None of ${all.length} is failing.`)]),
    ];
  } catch (error) {
    if (!(error instanceof Refused) || ![401, 403].includes(error.problem.status)) throw error;
    return [fault('api key', error.message, 'Set WARREN_API_KEY to a key with the scope workflows:read.')];
  }
}

export async function* checkInstance(url: string): AsyncGenerator<Finding> {
  let failing: string[];
  try {
    ({ failing } = await readinessAt(url));
  } catch (error) {
    yield fault('instance', messageOf(error), 'Start Warren, or correct WARREN_URL.');
    return;
  }
  yield failing.length === 0
    ? ok('instance', `${url} is ready.`)
    : fault(
        'instance',
        `${url} is not ready. Failing: ${failing.join(', ')}.`,
        'Start what is away, and read the log.',
      );
  yield* await judgeMetrics(url);
  if (failing.length === 0) yield* await checkTriggers();
}
