// A schedule must mean to Warren what it means to a CronJob, and no library reads that dialect and also gives the
// fields back. The tests hold this file against croner and against the cases of Kubernetes' own parser.
import { ScheduleError } from './schedule-error.ts';

export const DAY_NAMES = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
export const MONTH_NAMES =
  'january february march april may june july august september october november december'.split(' ');

const FORM = 'Cron has five fields: minute, hour, day of month, month and day of week, as in "0 9 * * 1-5".';
const MACROS = new Map([
  ['@hourly', '0 * * * *'],
  ['@daily', '0 0 * * *'],
  ['@midnight', '0 0 * * *'],
  ['@weekly', '0 0 * * 0'],
  ['@monthly', '0 0 1 * *'],
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
]);

interface FieldKind {
  label: string;
  min: number;
  max: number;
  names?: string[];
}

const WEEKDAY: FieldKind = { label: 'day of week', min: 0, max: 6, names: DAY_NAMES };
const KINDS: FieldKind[] = [
  { label: 'minute', min: 0, max: 59 },
  { label: 'hour', min: 0, max: 23 },
  { label: 'day of month', min: 1, max: 31 },
  { label: 'month', min: 1, max: 12, names: MONTH_NAMES },
  WEEKDAY,
];

export interface Field {
  /** In rising order. */
  values: number[];
  /** Written as `*`. If neither day field is, a day may match either. */
  isAny: boolean;
}

export interface Cron {
  minutes: Field;
  hours: Field;
  days: Field;
  months: Field;
  weekdays: Field;
  /** The same times as Kubernetes takes them: no macro, name or weekday 7. */
  portable: string;
}

function valueOf(text: string, kind: FieldKind): number {
  const { label, min, names = [] } = kind;
  const max = kind === WEEKDAY ? 7 : kind.max;
  const named = names.findIndex((name) => text === name || text === name.slice(0, 3));
  const value = named >= 0 ? named + min : /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new ScheduleError(`The ${label} must be from ${min} to ${max}, and not "${text}".`, FORM);
}

function readPart(part: string, kind: FieldKind): Field {
  const [, all, first = '', last, stepText] = /^(?:([*?])|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/.exec(part) ?? [];
  const step = Number(stepText ?? 1);
  if ((!all && !first) || step === 0) throw new ScheduleError(`The ${kind.label} "${part}" cannot be read.`, FORM);
  if (step > kind.max + 1) {
    const fix = 'A step starts anew with each hour, day or month. For an even pace, use `intervalMinutes`.';
    throw new ScheduleError(`The step in the ${kind.label} "${part}" is longer than the field.`, fix);
  }
  const from = all ? kind.min : valueOf(first, kind);
  let to = last ? valueOf(last, kind) : all || stepText ? Math.max(from, kind.max) : from;
  if (kind === WEEKDAY && to === 0 && from > 0) to = 7;
  if (to < from) throw new ScheduleError(`The range "${part}" runs backwards.`, 'Write two ranges, as in 22-23,0-2.');
  const values = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, at) => from + at * step);
  return { values: kind === WEEKDAY ? values.map((day) => day % 7) : values, isAny: Boolean(all) && step === 1 };
}

function readField(text: string, kind: FieldKind): Field {
  const parts = text.split(',').map((part) => readPart(part, kind));
  return { values: sorted(parts.flatMap(({ values }) => values)), isAny: parts.some(({ isAny }) => isAny) };
}

const sorted = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

/** Such as `1-5` or `0,6`. */
export function fieldText(given: number[]): string {
  const runs: number[][] = [];
  for (const value of sorted(given)) {
    const run = runs.at(-1);
    if (run?.at(-1) === value - 1) run.push(value);
    else runs.push([value]);
  }
  return runs.map((run) => (run.length > 2 ? `${Math.min(...run)}-${Math.max(...run)}` : run.join())).join();
}

export function parseCron(expression: string): Cron {
  const given = expression.trim().toLowerCase();
  const texts = (MACROS.get(given) ?? given).split(/\s+/);
  if (texts.length !== KINDS.length) {
    throw new ScheduleError(
      given.startsWith('@') ? 'There is no such macro.' : `This has ${texts.length} fields.`,
      FORM,
    );
  }
  const fields = KINDS.map((kind, at) => readField(texts[at] ?? '', kind));
  const portable = fields.map(({ values, isAny }, at) =>
    isAny ? '*' : KINDS[at]?.names ? fieldText(values) : texts[at]?.replaceAll('?', '*'),
  );
  const [minutes, hours, days, months, weekdays] = fields as [Field, Field, Field, Field, Field];
  return { minutes, hours, days, months, weekdays, portable: portable.join(' ') };
}
