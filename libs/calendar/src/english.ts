import { limits, type Timing } from '@warren/contracts';
import { fieldText, MONTH_NAMES } from './cron.ts';
import { DAY_RANGE, DAYS, listOf, readDays, readTimes, simplify, splitList, THROUGH, TIME } from './english-parts.ts';
import { ScheduleError } from './schedule-error.ts';

const EXAMPLES =
  'Write cron, or a phrase like "every 15 minutes", "every weekday at 9am", "every monday and thursday at 17:30" or ' +
  '"first day of every month at noon".';

const ORDINAL = String.raw`\d{1,2}(?:st|nd|rd|th)`;
const DATE = String.raw`\d{1,2}(?:st|nd|rd|th)?`;
const MONTH = `(?:${MONTH_NAMES.flatMap((name) => [name, name.slice(0, 3)]).join('|')})`;
const DATES = listOf(`(?:the )?${ORDINAL}`);

/** What a phrase is made of, in any order. Each may come once, and no word may be left over. */
const CLAUSES = {
  pace: [
    String.raw`every (?:(?<count>\d+|other) ?)?(?<unit>min(?:ute)?|h(?:ou)?r)s?`,
    String.raw`every (?<count>\d+) (?<unit>day)s`,
    'every (?<share>half|quarter)(?: of)?(?: an)?[ -]hour',
    '(?:hourly|once an hour)',
  ],
  past: [
    String.raw`at (?::|minute )(?<minute>\d\d?)`,
    String.raw`at (?<minute>\d\d?)(?: minutes)? past(?: the hour)?`,
    'on the hour',
  ],
  window: [`from (?<from>${TIME})${THROUGH}(?<to>${TIME})`, `between (?<from>${TIME}) and (?<to>${TIME})`],
  yearly: [
    `(?:every year on|yearly on|annually on|every) (?<month>${MONTH}) (?<dates>${DATE})`,
    `(?:every year on|yearly on|annually on|every) (?:the )?(?<dates>${DATE})(?: of)? (?<month>${MONTH})`,
  ],
  monthly: [
    `(?:on |every )?(?<dates>${DATES})(?: days?)? of (?:every|the) month`,
    `(?:every month|monthly) on (?<dates>${DATES})(?: days?)?`,
    String.raw`(?:every month|monthly) on day (?<dates>\d\d?)`,
  ],
  weekly: [`(?:(?:every week|weekly) on |every |on )?(?<days>${listOf(DAYS)})`, `from (?<days>${DAY_RANGE})`],
  daily: ['(?:every ?day|daily|once a day)', 'every (?<part>morning|afternoon|evening|night)', '(?<part>night)ly'],
  part: ['(?:in the )?(?<part>morning|afternoon|evening)s?'],
  times: [`(?:at |@ ?)?(?<times>${listOf(`(?:at )?${TIME}`)})`],
};

const HOURS_OF_PART: Record<string, [number, number] | undefined> = {
  morning: [0, 12],
  afternoon: [12, 19],
  evening: [16, 24],
  night: [18, 30],
};

type Clauses = Partial<Record<keyof typeof CLAUSES, Record<string, string | undefined>>>;

const PATTERNS = Object.entries(CLAUSES).flatMap(([kind, forms]) =>
  forms.map((form) => [kind as keyof Clauses, new RegExp(`^${form}(?:,? |$)`)] as const),
);

const unclear = (message: string) => new ScheduleError(message, EXAMPLES);

function clausesOf(text: string): Clauses {
  const clauses: Clauses = {};
  for (let rest = simplify(text).replace(/^runs? /, ''); rest !== '';) {
    const [kind, pattern] = PATTERNS.find(([name, each]) => !clauses[name] && each.test(rest)) ?? [];
    if (!kind || !pattern) throw unclear(`The schedule is not understood from "${rest}" on.`);
    clauses[kind] = { ...pattern.exec(rest)?.groups };
    rest = rest.replace(pattern, '');
  }
  return clauses;
}

/** The last three fields of cron. */
function dateFields({ yearly, monthly, weekly }: Clauses): string {
  const dates = (yearly ?? monthly)?.dates?.match(/\d+/g)?.map(Number);
  const month = MONTH_NAMES.findIndex((name) => yearly?.month && name.startsWith(yearly.month)) + 1;
  const weekdays = weekly?.days === undefined ? [] : readDays(weekly.days);
  const isEveryDay = weekdays.length === 0 || new Set(weekdays).size === 7;
  return [dates ? fieldText(dates) : '*', month || '*', isEveryDay ? '*' : fieldText(weekdays)].join(' ');
}

function timeFields(list: string, part: string | undefined): string {
  const times = readTimes(splitList(list).map((time) => time.replace(/^at /, '')));
  const [from, to] = HOURS_OF_PART[part ?? ''] ?? [0, 24];
  if (times.some(({ hour }) => (hour - from + 24) % 24 >= to - from))
    throw unclear(`The time is not in the ${part ?? ''}.`);
  const [minutes, hours] = [new Set(times.map(({ minute }) => minute)), new Set(times.map(({ hour }) => hour))];
  if (minutes.size * hours.size !== new Set(times.map(({ hour, minute }) => hour * 60 + minute)).size) {
    throw new ScheduleError('One cron expression cannot hold these times.', 'Give each a schedule under `schedules`.');
  }
  return `${fieldText([...minutes])} ${fieldText([...hours])}`;
}

function minutesOf({ count = '1', unit = 'hour', share }: Record<string, string | undefined>): number {
  const minutes = share
    ? share === 'half'
      ? 30
      : 15
    : (count === 'other' ? 2 : +count) * (unit === 'day' ? 1440 : unit.startsWith('m') ? 1 : 60);
  if (minutes >= 1 && minutes <= limits.intervalMinutes) return minutes;
  throw unclear(`An interval must be from 1 to ${limits.intervalMinutes} minutes.`);
}

const stepOf = (step: number) => (step === 1 ? '' : `/${step}`);

/** The first two fields of cron for a steady pace, if it has such. */
function paceFields(minutes: number, { past, window }: Clauses): string | undefined {
  if (minutes < 60) return 60 % minutes === 0 && !past && !window ? `*${stepOf(minutes)} *` : undefined;
  const hours = minutes / 60;
  if (!Number.isInteger(hours)) return undefined;
  const minute = Number(past?.minute ?? 0);
  if (!window) return 24 % hours === 0 ? `${minute} ${hours === 24 ? 0 : `*${stepOf(hours)}`}` : undefined;
  const [from, to] = readTimes([window.from ?? '', window.to ?? '']);
  const isPlain = from && to && !past && from.minute === to.minute && from.hour < to.hour;
  return isPlain ? `${from.minute} ${from.hour}-${to.hour}${stepOf(hours)}` : undefined;
}

/** Reads a phrase whole, or refuses it. It never fills a gap with a guess. */
export function parseEnglish(text: string): Timing['rule'] {
  const clauses = clausesOf(text);
  const { pace, past, window, times } = clauses;
  const part = (clauses.part ?? clauses.daily)?.part;
  // "Daily, Monday to Friday" names them once.
  const dayClauses = [clauses.yearly, clauses.monthly, clauses.weekly ?? clauses.daily].filter(Boolean).length;
  if (dayClauses > 1) throw unclear('The schedule names its days twice.');
  if (pace && !times && !part) {
    const minutes = minutesOf(pace);
    const isBare = dayClauses === 0 && !past && !window;
    // Hours are marks on the clock. Minutes and days are lengths of time.
    if (isBare && minutes > 60 && /^[md]/.test(pace.unit ?? '')) return { intervalMinutes: minutes };
    const fields = paceFields(minutes, clauses);
    if (fields) return { cron: `${fields} ${dateFields(clauses)}` };
    if (isBare) return { intervalMinutes: minutes };
    throw new ScheduleError(
      'This pace cannot be kept to such days or hours.',
      'Write cron, such as "*/30 9-16 * * 1-5".',
    );
  }
  if (pace || past || window) throw unclear('The schedule mixes a pace with times of day.');
  if (dayClauses === 0) throw unclear('The schedule does not say on which days.');
  if (times?.times === undefined) throw unclear('The schedule does not say at what time.');
  return { cron: `${timeFields(times.times, part)} ${dateFields(clauses)}` };
}
