import type { Fault, Timing, TimingSettings } from '@warren/contracts';
import { fieldText, parseCron } from './cron.ts';
import { nextCronSlot } from './cron-slots.ts';
import { parseEnglish } from './english.ts';
import { readDays, readTime, simplify } from './english-parts.ts';
import { ScheduleError } from './schedule-error.ts';
import { readMoment, readZone } from './zones.ts';

const RULE_SETTINGS = ['schedule', 'cronExpression', 'intervalMinutes', 'dailyTime'] as const;
const SETTING_OF_TYPE = { cron: 'cronExpression', interval: 'intervalMinutes', daily: 'dailyTime' } as const;
const LOOKS_LIKE_CRON = /^(?:@\w+$|[\d*?][\d*?,/-]* [\d*?][\d*?,/-]*(?: |$))/;

type Rule = Pick<Timing, 'rule' | 'text'>;

/** Collects what is wrong with several settings, each under its own name. */
export class SettingFaults {
  readonly all: Fault[] = [];

  try<Value>(field: string, read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ScheduleError)) throw error;
      this.all.push({ field, message: error.message, ...(error.fix && { fix: error.fix }) });
      return undefined;
    }
  }
}

function chosenSetting(settings: TimingSettings): (typeof RULE_SETTINGS)[number] {
  const given = RULE_SETTINGS.filter((name) => settings[name] !== undefined);
  const ofType = settings.scheduleType && SETTING_OF_TYPE[settings.scheduleType];
  if (ofType && given.includes(ofType)) return ofType;
  if (ofType && given.join() !== 'schedule') throw new ScheduleError(`This \`scheduleType\` needs \`${ofType}\`.`);
  if (given[0] && given.length === 1) return given[0];
  throw new ScheduleError('Give exactly one of `schedule`, `cronExpression`, `intervalMinutes` and `dailyTime`.');
}

function checked(found: Rule): Rule {
  if ('cron' in found.rule && nextCronSlot(parseCron(found.rule.cron), 'UTC', 0) === undefined) {
    throw new ScheduleError('This schedule never fires.', 'None of its months has such a day.');
  }
  return found;
}

function readRule(settings: TimingSettings, faults: SettingFaults): Rule | undefined {
  const { schedule = '', cronExpression = '', intervalMinutes = 0, dailyTime = '', days } = settings;
  const setting = faults.try('', () => chosenSetting(settings));
  const weekdays = faults.try('days', () => {
    if (days && setting && setting !== 'dailyTime') throw new ScheduleError('`days` only goes with `dailyTime`.');
    if (days?.length === 0) throw new ScheduleError('Must name at least one day.');
    return days && fieldText(days.flatMap((day) => readDays(simplify(String(day)))));
  });
  if (setting === undefined) return undefined;
  return faults.try(setting, (): Rule => {
    if (setting === 'intervalMinutes') return { rule: { intervalMinutes }, text: null };
    if (setting === 'dailyTime') {
      const { hour, minute } = readTime(simplify(dailyTime));
      return { rule: { cron: `${minute} ${hour} * * ${weekdays ?? '*'}` }, text: null };
    }
    const text = (setting === 'schedule' ? schedule : cronExpression).trim().replace(/\s+/g, ' ');
    const isCron = setting === 'cronExpression' || LOOKS_LIKE_CRON.test(text);
    return checked(isCron ? { rule: { cron: text }, text: null } : { rule: parseEnglish(text), text });
  });
}

/** Gives nothing if it adds a fault. */
export function readTiming(settings: TimingSettings, faults: SettingFaults): Timing | undefined {
  const before = faults.all.length;
  const found = readRule(settings, faults);
  const timezone = faults.try('timezone', () => readZone(settings.timezone)) ?? 'UTC';
  const bound = (field: 'startDate' | 'endDate', edge: 'first' | 'last') => {
    const given = settings[field];
    return given ? (faults.try(field, () => new Date(readMoment(given, timezone, edge)).toISOString()) ?? null) : null;
  };
  const [startAt, endAt] = [bound('startDate', 'first'), bound('endDate', 'last')];
  if (startAt && endAt && endAt < startAt) faults.all.push({ field: 'endDate', message: 'Is before `startDate`.' });
  return found && faults.all.length === before ? { ...found, timezone, startAt, endAt } : undefined;
}
