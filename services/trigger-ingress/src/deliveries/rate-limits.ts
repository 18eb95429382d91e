import type { RateWindows } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { rejectAsTooMany } from './rejection.ts';

const WINDOWS = [
  { setting: 'perMinute', seconds: 60, unit: 'a minute' },
  { setting: 'perHour', seconds: 3600, unit: 'an hour' },
  { setting: 'perDay', seconds: 86_400, unit: 'a day' },
] as const;

const EVERYONE = '';

export interface Quota {
  caller: string;
  seconds: number;
  limit: number;
  unit: string;
}

/** What a delivery counts against: the trigger's own limits, or with `caller` those of that caller alone. */
export const quotasOf = (windows: RateWindows | false | undefined, caller = EVERYONE): Quota[] =>
  WINDOWS.flatMap(({ setting, seconds, unit }) => {
    const limit = windows && windows[setting];
    return limit ? [{ caller, seconds, limit, unit }] : [];
  });

/**
 * Counts one delivery, and throws if that is one too many. Run it in the transaction that stores the delivery, so that
 * a refused one is not counted. A window opens with its first delivery.
 */
export async function spend(manager: EntityManager, workflowId: string, quotas: Quota[]): Promise<void> {
  const counters = await manager.query<{ caller: string; seconds: number; used: number; secondsLeft: number }[]>(
    `INSERT INTO ingress.rate_counters AS counter (workflow_id, caller, seconds, used, resets_at)
     SELECT $1, caller, seconds, 1, now() + make_interval(secs => seconds)
     FROM unnest($2::text[], $3::int[]) AS quota (caller, seconds) ORDER BY caller, seconds
     ON CONFLICT (workflow_id, caller, seconds) DO UPDATE SET
       used = CASE WHEN counter.resets_at > now() THEN counter.used + 1 ELSE 1 END,
       resets_at = CASE WHEN counter.resets_at > now() THEN counter.resets_at ELSE excluded.resets_at END
     RETURNING caller, seconds, used, extract(epoch FROM resets_at - clock_timestamp())::float8 AS "secondsLeft"`,
    [workflowId, quotas.map(({ caller }) => caller), quotas.map(({ seconds }) => seconds)],
  );
  for (const { caller, seconds, used, secondsLeft } of counters.sort((a, b) => b.secondsLeft - a.secondsLeft)) {
    const quota = quotas.find((given) => given.caller === caller && given.seconds === seconds);
    if (!quota || used <= quota.limit) continue;
    const whose = caller === EVERYONE ? '' : ' for each caller';
    throw rejectAsTooMany(`The rate limit of ${quota.limit} ${quota.unit}${whose} is reached.`, secondsLeft);
  }
}

export async function dropExpiredCounters(manager: EntityManager): Promise<void> {
  await manager.query(
    `DELETE FROM ingress.rate_counters WHERE (workflow_id, caller, seconds) IN (
       SELECT workflow_id, caller, seconds FROM ingress.rate_counters WHERE resets_at < now() FOR UPDATE SKIP LOCKED)`,
  );
}
