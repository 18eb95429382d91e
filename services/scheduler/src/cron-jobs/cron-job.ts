import { calendarOf } from '@warren/calendar';
import { MANAGED_BY, type NamedObject, type V1CronJob, type V1PodTemplateSpec } from '@warren/kube';
import { GRACE_MS } from '../firings/catch-up.ts';
import type { Tracked } from '../schedules/progress.ts';

export const CRON_JOB = { apiVersion: 'batch/v1', kind: 'CronJob' };

/** A CronJob wakes this long before its schedule's start date, in time for a slot at that very moment. */
const WAKES_EARLY_MS = 30_000;

/** An interval that cron cannot express is pointed at its next slot. In UTC, that time exists, and only once. */
function pinnedTo(slot: Date | null): string {
  if (!slot) return '0 0 1 1 *';
  return `${slot.getUTCMinutes()} ${slot.getUTCHours()} ${slot.getUTCDate()} ${slot.getUTCMonth() + 1} *`;
}

/** The wake-up call for one schedule. */
export function cronJobOf(
  { schedule, progress }: Tracked,
  pod: V1PodTemplateSpec,
  now: number,
): V1CronJob & NamedObject {
  const { id, workflowId, timing } = schedule;
  const { portableCron, display } = calendarOf(schedule);
  const hasStarted = timing.startAt === null || now >= Date.parse(timing.startAt) - WAKES_EARLY_MS;
  const labels = { ...MANAGED_BY, 'warren.dev/schedule': id, 'warren.dev/workflow': workflowId };
  const identity = [
    { name: 'WARREN_SCHEDULE_ID', value: id },
    { name: 'WARREN_TICK_TOKEN', value: progress.tickToken },
  ];
  const template = structuredClone(pod);
  template.metadata = Object.assign(template.metadata ?? {}, { labels: { ...template.metadata?.labels, ...labels } });
  for (const container of template.spec?.containers ?? []) container.env = [...(container.env ?? []), ...identity];
  return {
    ...CRON_JOB,
    // 43 characters, of the 52 that a CronJob's name may have.
    metadata: { name: `warren-${id}`, labels, annotations: { 'warren.dev/description': display } },
    spec: {
      schedule: portableCron ?? pinnedTo(progress.nextAt),
      timeZone: portableCron === null ? 'UTC' : timing.timezone,
      suspend: progress.nextAt === null || !hasStarted,
      // After the grace the timer has fired the slot, so a later pod would have nothing to do.
      startingDeadlineSeconds: GRACE_MS / 1000,
      concurrencyPolicy: 'Replace',
      successfulJobsHistoryLimit: 1,
      failedJobsHistoryLimit: 1,
      jobTemplate: {
        metadata: { labels },
        spec: {
          backoffLimit: 0,
          activeDeadlineSeconds: 120,
          template,
        },
      },
    },
  };
}
