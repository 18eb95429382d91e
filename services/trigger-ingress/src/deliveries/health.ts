import type { TriggerHealth } from '@warren/contracts';
import type { LatestDeliveries } from './find-deliveries.ts';

export interface HealthFacts extends Partial<LatestDeliveries> {
  isEnabled: boolean;
  /** What keeps the trigger from taking any delivery now, such as a missing secret. */
  fault: string | undefined;
  now: string;
}

function statusOf({ isEnabled, fault, lastSuccessAt, lastRefusal }: HealthFacts): TriggerHealth['status'] {
  if (!isEnabled) return 'disabled';
  if (fault !== undefined) return 'failing';
  if (lastRefusal && lastRefusal.at >= (lastSuccessAt ?? '')) return 'failing';
  return lastSuccessAt ? 'healthy' : 'idle';
}

export function healthOf(facts: HealthFacts): TriggerHealth {
  const { fault, lastSuccessAt = null, lastRefusal = null, now } = facts;
  return {
    status: statusOf(facts),
    lastSuccessAt,
    lastError: fault === undefined ? lastRefusal : { at: now, message: fault },
  };
}
