import { type DeployedSchedule, isJsonObject, type Json, type JsonObject } from '@warren/contracts';
import { Calendar } from './calendar.ts';

export const calendarOf = ({ timing, anchor }: Pick<DeployedSchedule, 'timing' | 'anchor'>) =>
  new Calendar(timing, Date.parse(anchor));

export interface Occasion {
  slot: number;
  firedAt: number;
  delayed: boolean;
  input: Json;
}

const iso = (instant: number) => new Date(instant).toISOString();

/** What a run sees as `trigger`. It describes the slot, so a run that is late or backfilled works on the right day. */
export function scheduleOutput(
  name: string,
  calendar: Calendar,
  { slot, firedAt, delayed, input }: Occasion,
): JsonObject {
  const local = calendar.local(slot);
  const next = calendar.next(Math.max(slot, firedAt));
  return {
    ...(isJsonObject(input) && input),
    input,
    schedule_name: name,
    trigger_time: iso(slot),
    local_time: local.toFormat("yyyy-MM-dd'T'HH:mm:ssZZ"),
    cron_expression: calendar.cron,
    timezone: calendar.timing.timezone,
    next_execution: next === undefined ? null : iso(next),
    execution_context: {
      day_of_week: local.toFormat('cccc'),
      date: local.toFormat('yyyy-MM-dd'),
      time: local.toFormat('HH:mm:ss'),
    },
    scheduledTime: iso(slot),
    actualTime: iso(firedAt),
    delayed,
  };
}
