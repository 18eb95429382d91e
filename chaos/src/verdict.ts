import { hasEnded, type RunStatus } from '@warren/contracts';
import { type Call, type Entry, runIdsOf, STEPS } from './ledger.ts';
import type { Incident } from './recovery.ts';

export const headings = {
  lost: 'accepted deliveries lost',
  doubled: 'doubled runs',
  repeated: 'finished steps repeated',
  stuck: 'runs stuck',
  failed: 'runs that failed or left a step out',
  refused: 'deliveries never accepted',
};
export type Damage = keyof typeof headings;

export interface Verdict {
  /** One line for each case. */
  damage: Record<Damage, string[]>;
  /** Calls that were in flight at a fault and came again, as they may. */
  fairRepeats: number;
}

type Disturbance = Pick<Incident, 'struckAt' | 'closedAt'>;

/** Why `call` should not have been made after the `earlier` calls of its run, if it should not. */
function objectionTo(call: Call, previous: Call, earlier: Call[], incidents: Disturbance[]): string | undefined {
  if (call.key !== previous.key) return 'under another Idempotency-Key';
  if (call.wasStored) return 'after its success was stored';
  if (earlier.some(({ step }) => STEPS.indexOf(step) > STEPS.indexOf(call.step))) return 'after the next step';
  const spansFault = incidents.some(({ struckAt, closedAt }) => previous.at <= closedAt && call.at >= struckAt);
  return previous.isRefused || spansFault ? undefined : 'with no fault between the two';
}

function judgeCalls(calls: Call[], incidents: Disturbance[], verdict: Verdict): void {
  calls.forEach((call, at) => {
    const earlier = calls.slice(0, at);
    const previous = earlier.findLast(({ step }) => step === call.step);
    if (!previous) return;
    const objection = objectionTo(call, previous, earlier, incidents);
    if (objection) verdict.damage.repeated.push(`run ${call.runId} called ${call.step} again ${objection}`);
    else if (!previous.isRefused) verdict.fairRepeats++;
  });
}

/** Holds the ledger against the promises. `statuses` has every run that Warren has stored. */
export function judge(entries: Entry[], statuses: Map<string, RunStatus>, incidents: Disturbance[]): Verdict {
  const damage: Verdict['damage'] = { lost: [], doubled: [], repeated: [], stuck: [], failed: [], refused: [] };
  const verdict = { damage, fairRepeats: 0 };
  for (const entry of entries) {
    const order = `order ${entry.order.number}`;
    const runIds = [...runIdsOf(entry)];
    if (entry.acceptedAt === undefined) damage.refused.push(order);
    if (runIds.length > 1) damage.doubled.push(`${order} has the runs ${runIds.join(' and ')}`);
    for (const runId of runIds) {
      const status = statuses.get(runId);
      const calls = entry.calls.filter((call) => call.runId === runId);
      const missed = STEPS.find((step) => !calls.some((call) => call.step === step && !call.isRefused));
      if (!status) damage.lost.push(`${order} has no run ${runId}`);
      else if (!hasEnded(status)) damage.stuck.push(`run ${runId} is still ${status}`);
      else if (status !== 'succeeded') damage.failed.push(`run ${runId} ended as ${status}`);
      else if (missed) damage.failed.push(`run ${runId} succeeded without ${missed}`);
      judgeCalls(calls, incidents, verdict);
    }
  }
  return verdict;
}
