import { type Calendar, slotsAfter } from '@warren/calendar';
import type { ScheduleSpec } from '@warren/contracts';

/** How long the timer leaves a slot to its CronJob. A firing that is later than this is `delayed`. */
export const GRACE_MS = 30_000;

const SLOTS_AT_ONCE = 500;

export interface Settlement {
  slots: { slot: number; fires: boolean }[];
  /** The first slot that is left. It is due too if there were more than can be settled at once. */
  next: number | undefined;
}

/** Decides which of the slots from `first` to `until` get a run. */
export function decideSlots(
  calendar: Calendar,
  catchUp: ScheduleSpec['catchUp'],
  { first, until, onTimeFrom }: { first: number; until: number; onTimeFrom: number },
): Settlement {
  const due = slotsAfter((after) => calendar.next(after), first - 1, SLOTS_AT_ONCE, until);
  const next = calendar.next(due.at(-1) ?? first - 1);
  const latest = next === undefined || next > until ? due.at(-1) : undefined;
  const fires = (slot: number) =>
    catchUp === 'all' || (slot === latest && (catchUp === 'latest' || slot >= onTimeFrom));
  return { slots: due.map((slot) => ({ slot, fires: fires(slot) })), next };
}
