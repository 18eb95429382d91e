import { calendarOf } from '@warren/calendar';
import type { Schedule as ScheduleView, TriggerHealth } from '@warren/contracts';
import type { Tracked } from './progress.ts';
import { isOn } from './schedule-stream.ts';

const OVERDUE_MS = 120_000;

const iso = (date: Date | null) => date?.toISOString() ?? null;

export function healthOf({ schedule, progress }: Tracked, now: number): TriggerHealth {
  const { nextAt, lastFiredAt, lastError: message, lastErrorAt } = progress;
  const lastSuccessAt = iso(lastFiredAt);
  if (nextAt && now - nextAt.getTime() > OVERDUE_MS) {
    const lastError = {
      at: new Date(now).toISOString(),
      message: `The slot of ${nextAt.toISOString()} has not fired.`,
    };
    return { status: 'failing', lastSuccessAt, lastError };
  }
  const lastError = message !== null && lastErrorAt ? { at: lastErrorAt.toISOString(), message } : null;
  if (!isOn(schedule)) return { status: 'disabled', lastSuccessAt, lastError };
  if (lastError && lastError.at > (lastSuccessAt ?? '')) return { status: 'failing', lastSuccessAt, lastError };
  return { status: lastFiredAt && nextAt ? 'healthy' : 'idle', lastSuccessAt, lastError };
}

export function worstHealth(all: TriggerHealth[]): TriggerHealth {
  const worst = (['failing', 'healthy', 'idle'] as const).flatMap((status) =>
    all.filter((each) => each.status === status),
  );
  return worst[0] ?? all[0] ?? { status: 'idle', lastSuccessAt: null, lastError: null };
}

export function viewOf(tracked: Tracked, now: number): ScheduleView {
  const { schedule, progress } = tracked;
  const { id, workflowId, name, timing, inputPayload, maxConcurrent, catchUp } = schedule;
  const { cron, display } = calendarOf(schedule);
  return {
    id,
    workflowId,
    name,
    cron,
    display,
    text: timing.text,
    intervalMinutes: 'intervalMinutes' in timing.rule ? timing.rule.intervalMinutes : null,
    timezone: timing.timezone,
    enabled: isOn(schedule),
    startDate: timing.startAt,
    endDate: timing.endAt,
    inputPayload,
    maxConcurrent,
    catchUp,
    fireCount: progress.fireCount,
    lastFiredAt: iso(progress.lastFiredAt),
    nextFireAt: iso(progress.nextAt),
    health: healthOf(tracked, now),
  };
}
