import type { Delivery, TriggerHealth } from '@warren/contracts';

export interface HealthFacts {
  isEnabled: boolean;
  /** What keeps the trigger from taking any delivery now, such as a missing secret. */
  fault: string | undefined;
  lastSuccess: Delivery | undefined;
  lastRefusal: Delivery | undefined;
  now: string;
}

function statusOf({ isEnabled, fault, lastSuccess, lastRefusal }: HealthFacts): TriggerHealth['status'] {
  if (!isEnabled) return 'disabled';
  if (fault !== undefined) return 'failing';
  if (lastRefusal && lastRefusal.receivedAt >= (lastSuccess?.receivedAt ?? '')) return 'failing';
  return lastSuccess ? 'healthy' : 'idle';
}

export function healthOf(facts: HealthFacts): TriggerHealth {
  const { fault, lastSuccess, lastRefusal, now } = facts;
  const refusal = lastRefusal ? { at: lastRefusal.receivedAt, message: lastRefusal.reason ?? '' } : null;
  return {
    status: statusOf(facts),
    lastSuccessAt: lastSuccess?.receivedAt ?? null,
    lastError: fault === undefined ? refusal : { at: now, message: fault },
  };
}
