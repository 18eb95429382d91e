import { DAY_NAMES, parseCron } from './cron.ts';
import { ScheduleError } from './schedule-error.ts';

export interface TimeOfDay {
  hour: number;
  minute: number;
}

const SMALL_NUMBERS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');
const NUMBER_WORDS = new Map<string, string>([
  ...SMALL_NUMBERS.map((word, at): [string, string] => [word, String(at + 1)]),
  ...Object.entries({ fifteen: '15', twenty: '20', thirty: '30', first: '1st', fifteenth: '15th', each: 'every' }),
]);

/** Lower case, single spaces, digits for numbers, and one spelling for `am`, `pm`, `and` and a dash. */
export function simplify(text: string): string {
  return (
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/(?<![a-z])([ap])\.m\b\.?/g, '$1m')
      .replace(/[\u2010-\u2015]/g, '-')
      .replaceAll('&', ' and ')
      .replace(/\btwenty[ -]four\b/g, '24')
      .replace(/\bforty[ -]five\b/g, '45')
      .replace(/[a-z]+/g, (word) => NUMBER_WORDS.get(word) ?? word)
      .replace(/(\d:\d\d):00\b/g, '$1')
      .replace(/\b(?:business|work(?:ing)?) ?day/g, 'weekday')
      // Days that stand side by side, as in `mon wed fri` or `mon/wed`.
      .replace(new RegExp(`\\b(${DAY})[ /](?=${DAY}\\b)`, 'g'), '$1, ')
      .replace(/\s*,\s*/g, ', ')
      .replace(/\s+/g, ' ')
      .trim()
      .replace(/\.$/, '')
  );
}

export const SEPARATOR = '(?:, and |, | and )';
export const listOf = (item: string) => `${item}(?:${SEPARATOR}${item})*`;
export const splitList = (text: string) => text.split(new RegExp(SEPARATOR));

export const THROUGH = '(?: ?- ?| to | through | thru | until )';
export const TIME = String.raw`(?:(?:12 )?(?:noon|midday|midnight)|\d{1,2}(?:[:.]\d\d)?(?: ?[ap]m)?)`;

const DAY = '(?:sun|mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?)(?:day)?s?';
export const DAY_RANGE = `${DAY}${THROUGH}${DAY}`;
export const DAYS = `(?:${DAY}(?:${THROUGH}${DAY})?|week ?days?|weekends?(?: days?)?)`;

export function readTime(text: string): TimeOfDay {
  if (/^(?:12 )?(?:noon|midday|midnight)$/.test(text)) return { hour: text.endsWith('midnight') ? 0 : 12, minute: 0 };
  const [, hourText = '', minuteText, half] = /^(\d{1,2})(?:[:.](\d\d))?(?: ?([ap])m)?$/.exec(text) ?? [];
  const [hour, minute] = [Number(hourText), Number(minuteText ?? 0)];
  const fix = 'Write a time like 9am, 8:30pm, 17:45 or noon.';
  if (!hourText || minute > 59 || (half ? hour < 1 || hour > 12 : hour > 23)) {
    throw new ScheduleError(`"${text}" is not a time of day.`, fix);
  }
  if (!half && !minuteText && hour >= 1 && hour <= 12) throw new ScheduleError(`"${text}" could be am or pm.`, fix);
  return { hour: half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour, minute };
}

/** Beside `4:30pm`, a bare `2:30` is as likely to mean the afternoon. */
export function readTimes(texts: string[]): TimeOfDay[] {
  const open = texts.find((text) => /^(?:[1-9]|1[0-2])[:.]\d\d$/.test(text));
  if (open && texts.some((text) => /\d ?[ap]m$/.test(text))) {
    throw new ScheduleError(`"${open}" could be am or pm.`, 'Give each time its am or pm.');
  }
  return texts.map(readTime);
}

/** Days of the week, with Sunday as 0, from one item that matches `DAYS`. A range may pass the weekend. */
function readDayRange(text: string): number[] {
  if (/^week ?day/.test(text)) return [1, 2, 3, 4, 5];
  if (text.startsWith('weekend')) return [0, 6];
  const [first = 0, last = first] = text
    .split(new RegExp(THROUGH))
    .map((day) => DAY_NAMES.findIndex((name) => name.startsWith(day.slice(0, 3))));
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, at) => (first + at) % 7);
}

export function readDays(text: string): number[] {
  return splitList(text).flatMap((item) => {
    if (/^[0-7](?:-[0-7])?$/.test(item)) return parseCron(`* * * * ${item}`).weekdays.values;
    if (new RegExp(`^${DAYS}$`).test(item)) return readDayRange(item);
    throw new ScheduleError(`"${item}" is not a day of the week.`, 'Write days like monday, mon-fri or weekends.');
  });
}
