import { DateTime } from 'luxon';
import { ScheduleError } from './schedule-error.ts';

const SHORT_NAMES = new Map([
  ['eastern', 'America/New_York'],
  ['central', 'America/Chicago'],
  ['pacific', 'America/Los_Angeles'],
  ['london', 'Europe/London'],
  ['tokyo', 'Asia/Tokyo'],
]);

/** JavaScript also takes offsets, and abbreviations such as IST that IANA lacks and that mean several places. */
const NOT_IANA = /^(?:[+\u2212-].*|systemv\/.*|(?!utc|uct|gmt|[cemw]et|[ehm]st|prc|ro[ck])\w{3})$/i;

function knownAs(name: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

/** The IANA name, in the letter case that Kubernetes needs. */
export function readZone(given: string): string {
  const name = SHORT_NAMES.get(given.trim().toLowerCase()) ?? given.trim();
  const known = NOT_IANA.test(name) ? undefined : knownAs(name);
  if (!known) throw new ScheduleError(`"${given}" is not an IANA time zone.`, 'Use a name like Europe/Paris, or UTC.');
  // JavaScript answers some current names with older ones, such as Asia/Calcutta.
  const isOwnName =
    known.toLowerCase() !== name.toLowerCase() &&
    /^(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US)(?:\/[A-Z][a-z]+(?:_[A-Z][a-z]+)*)+$/.test(name);
  return isOwnName ? name : known;
}

/** A time without an offset is in `zone`. A bare date stands for its first or its last moment. */
export function readMoment(given: string, zone: string, edge: 'first' | 'last'): number {
  const text = given.trim().replace(' ', 'T');
  const moment = DateTime.fromISO(text, { zone });
  if (!/^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?)?$/i.test(text) || !moment.isValid) {
    throw new ScheduleError(`"${given}" is not a date.`, 'Write 2030-01-31, or 2030-01-31T09:00:00Z.');
  }
  if (moment.year < 1970 || moment.year > 8999) throw new ScheduleError('The year must be from 1970 to 8999.');
  return (text.length === 10 && edge === 'last' ? moment.endOf('day') : moment).toMillis();
}
