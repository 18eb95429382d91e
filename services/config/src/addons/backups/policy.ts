import { readTiming, SettingFaults } from '@warren/calendar';
import { type BackupSettings, invalidInput } from '@warren/contracts';
import type { BackupPolicy } from '../addon.ts';

const DEFAULT_RETENTION_DAYS = 7;
const DAY_MS = 86_400_000;

/** The calendar guesses no time of day, but for a backup any quiet one will do. */
const SHORTHANDS = new Map([
  ['daily', '0 2 * * *'],
  ['weekly', '0 2 * * 0'],
  ['monthly', '0 2 1 * *'],
]);

/** What is not given stays as it was `before`. */
export function readPolicy(given: BackupSettings, before: BackupPolicy | null): BackupPolicy {
  const {
    schedule = before?.schedule ?? 'daily',
    timezone = before?.timing.timezone ?? 'UTC',
    retentionDays = before?.retentionDays ?? DEFAULT_RETENTION_DAYS,
  } = given;
  const faults = new SettingFaults();
  const timing = readTiming({ schedule: SHORTHANDS.get(schedule.trim().toLowerCase()) ?? schedule, timezone }, faults);
  if (!timing) throw invalidInput(faults.all.map((fault) => ({ ...fault, field: `backups.${fault.field}` })));
  return { schedule: schedule.trim().replace(/\s+/g, ' '), timing, retentionDays };
}

/** A backup that began before this is past its retention. */
export const keptSince = ({ retentionDays }: BackupPolicy, now: number): string =>
  new Date(now - retentionDays * DAY_MS).toISOString();

const nameAt = (time: number) => `backup-${new Date(time).toISOString().replace(/\D/g, '').slice(0, 14)}.json`;

/** Names have whole seconds, so a backup whose second is taken gets the one after the latest. */
export function nextBackupName(now: number, latest: string | undefined): string {
  if (latest === undefined || nameAt(now) > latest) return nameAt(now);
  const instant = latest.replace(/^backup-(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)\.json$/, '$1-$2-$3T$4:$5:$6Z');
  return nameAt(Date.parse(instant) + 1000);
}
