import type { Timing } from '@warren/contracts';
import cronstrue from 'cronstrue';
import { DateTime } from 'luxon';
import { type Cron, parseCron } from './cron.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS, nextCronSlot, offsetsOf } from './cron-slots.ts';

const modulo = (value: number, by: number) => ((value % by) + by) % by;

interface Interval {
  everyMs: number;
  /** Any one of its slots. */
  anchor: number;
}

function intervalOf({ timezone, startAt }: Timing, minutes: number, since: number): Interval {
  const everyMs = minutes * MINUTE_MS;
  if (startAt) return { everyMs, anchor: Math.ceil(Date.parse(startAt) / MINUTE_MS) * MINUTE_MS };
  // An interval that fits a day lies on the clock's own marks. Any other counts from its beginning.
  const anchor = DAY_MS % everyMs === 0 ? -offsetsOf(timezone)(since) : since - modulo(since, MINUTE_MS);
  return { everyMs, anchor };
}

/** The cron with exactly the interval's slots, if there is one. A step such as every 35th minute is not even. */
function cronOfInterval({ everyMs, anchor }: Interval, timezone: string, since: number): string | null {
  const offsetAt = offsetsOf(timezone);
  const offsets = [0, 90, 180, 270].map((days) => offsetAt(since + days * DAY_MS));
  if (offsets.some((offset) => modulo(anchor + offset, everyMs) !== 0)) return null;
  const every = (count: number) => (count === 1 ? '*' : `*/${count}`);
  if (HOUR_MS % everyMs === 0) return everyMs === HOUR_MS ? '0 * * * *' : `${every(everyMs / MINUTE_MS)} * * * *`;
  if (everyMs % HOUR_MS !== 0 || DAY_MS % everyMs !== 0) return null;
  return `0 ${everyMs === DAY_MS ? 0 : every(everyMs / HOUR_MS)} * * *`;
}

/** Every 35th minute would be described as "every 35 minutes", which it is not. */
function withoutUnevenSteps({ portable, minutes, hours }: Cron): string {
  const [minute = '', hour = '', ...dates] = portable.split(' ');
  const plain = (text: string, span: number, values: number[]) =>
    span % Number(/^\*\/(\d+)$/.exec(text)?.[1] ?? 1) === 0 ? text : values.join();
  return [plain(minute, 60, minutes.values), plain(hour, 24, hours.values), ...dates].join(' ');
}

/** The slots of one schedule, in epoch milliseconds. */
export class Calendar {
  private readonly rule: Cron | Interval;

  /** `since` is when the schedule first had its rule. */
  constructor(
    readonly timing: Timing,
    private readonly since: number,
  ) {
    const { rule } = timing;
    this.rule = 'cron' in rule ? parseCron(rule.cron) : intervalOf(timing, rule.intervalMinutes, since);
  }

  /** As its author wrote it, or as English or an interval comes out. */
  get cron(): string | null {
    const { rule, timezone } = this.timing;
    return 'cron' in rule ? rule.cron : cronOfInterval(this.rule as Interval, timezone, this.since);
  }

  /** As Kubernetes takes it. */
  get portableCron(): string | null {
    return 'portable' in this.rule ? this.rule.portable : this.cron;
  }

  get display(): string {
    const words = this.timing.text ?? this.describeRule();
    return `${words.charAt(0).toUpperCase()}${words.slice(1)} (${this.timing.timezone})`;
  }

  /** The first slot after `after` that lies within the start and end dates. */
  next(after: number): number | undefined {
    const { startAt, endAt } = this.timing;
    const slot = this.nextOnAnyDate(startAt ? Math.max(after, Date.parse(startAt) - 1) : after);
    return slot !== undefined && endAt && slot > Date.parse(endAt) ? undefined : slot;
  }

  nextOnAnyDate(after: number): number | undefined {
    if ('portable' in this.rule) return nextCronSlot(this.rule, this.timing.timezone, after);
    const { everyMs, anchor } = this.rule;
    return after + everyMs - modulo(after - anchor, everyMs);
  }

  local(instant: number): DateTime {
    return DateTime.fromMillis(instant, { zone: this.timing.timezone, locale: 'en-US' });
  }

  private describeRule(): string {
    if ('portable' in this.rule) {
      const words = cronstrue.toString(withoutUnevenSteps(this.rule), { use24HourTimeFormat: true });
      return /^At [^,]*$/.test(words) && this.rule.hours.values.length < 24 ? `Every day a${words.slice(1)}` : words;
    }
    const minutes = this.rule.everyMs / MINUTE_MS;
    const [count, unit] = minutes % 60 === 0 ? [minutes / 60, 'hour'] : [minutes, 'minute'];
    return count === 1 ? `Every ${unit}` : `Every ${count} ${unit}s`;
  }
}

/** Up to `count` slots, each being `next` of the one before. */
export function slotsAfter(
  next: (after: number) => number | undefined,
  after: number,
  count: number,
  until = Infinity,
) {
  const slots: number[] = [];
  for (let slot = next(after); slot !== undefined && slot <= until; slot = next(slot)) {
    if (slots.push(slot) === count) break;
  }
  return slots;
}
