import { IANAZone } from 'luxon';
import type { Cron } from './cron.ts';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Two 29 Februaries can be eight years apart. */
const MOST_DAYS_BETWEEN_SLOTS = 8 * 366;

// A wall time is what the zone's clocks show, counted as if it were UTC.
type OffsetAt = (instant: number) => number;

export function offsetsOf(timezone: string): OffsetAt {
  if (timezone === 'UTC') return () => 0;
  const zone = IANAZone.create(timezone);
  return (instant) => Math.round(zone.offset(instant)) * MINUTE_MS;
}

function isDueOn({ days, months, weekdays }: Cron, date: Date): boolean {
  if (!months.values.includes(date.getUTCMonth() + 1)) return false;
  const [byDate, byWeekday] = [days.values.includes(date.getUTCDate()), weekdays.values.includes(date.getUTCDay())];
  return days.isAny || weekdays.isAny ? byDate && byWeekday : byDate || byWeekday;
}

function* wallTimesAfter(cron: Cron, after: number): Generator<number> {
  let idleDays = 0;
  for (let day = Math.floor(after / DAY_MS) * DAY_MS; idleDays++ < MOST_DAYS_BETWEEN_SLOTS; day += DAY_MS) {
    if (!isDueOn(cron, new Date(day))) continue;
    idleDays = 0;
    for (const hour of cron.hours.values) {
      if (day + (hour + 1) * HOUR_MS <= after) continue;
      for (const minute of cron.minutes.values) {
        const wall = day + hour * HOUR_MS + minute * MINUTE_MS;
        if (wall > after) yield wall;
      }
    }
  }
}

/**
 * A time that a clock change leaves out fires when the gap ends, and one that it repeats fires the first time. A
 * schedule for every hour follows the hours as they pass instead: it fires in both passes, and not for a missing hour.
 */
function instantsOf(wall: number, offsetAt: OffsetAt, isEveryHour: boolean): number[] {
  const [before, after] = [offsetAt(wall - DAY_MS), offsetAt(wall + DAY_MS)];
  if (before === after) return [wall - before];
  const real = [before, after].filter((offset) => offsetAt(wall - offset) === offset).map((offset) => wall - offset);
  if (real.length > 0) return isEveryHour ? real : real.slice(0, 1);
  if (isEveryHour && after - before >= HOUR_MS) return [];
  let gapEnd = wall - after;
  while (offsetAt(gapEnd) === before) gapEnd += MINUTE_MS;
  return [gapEnd];
}

/** The first slot after `after`, in epoch milliseconds. There is none for a date that never comes. */
export function nextCronSlot(cron: Cron, timezone: string, after: number): number | undefined {
  const offsetAt = offsetsOf(timezone);
  const isEveryHour = cron.hours.values.length === 24;
  let best: number | undefined;
  // Where clocks go back, a later instant has an earlier wall time, so the first match need not be the answer.
  for (const wall of wallTimesAfter(cron, after + Math.min(offsetAt(after), offsetAt(after + 3 * HOUR_MS)))) {
    const instants = instantsOf(wall, offsetAt, isEveryHour);
    for (const instant of instants) if (instant > after && (best === undefined || instant < best)) best = instant;
    if (instants[0] !== undefined && instants[0] > after) break;
  }
  return best;
}
