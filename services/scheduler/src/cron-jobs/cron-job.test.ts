import { at, specOf } from '../test-support/scheduler.ts';
import { cronJobOf } from './cron-job.ts';

const id = '0193f0a0-0000-7000-8000-000000000000';
const pod = {
  metadata: { labels: { team: 'red' } },
  spec: { containers: [{ name: 'tick', env: [{ name: 'WARREN_TICK_URL', value: 'u' }] }] },
};

function cronJobFor(settings, nextAt = new Date(at('12:35'))) {
  const schedule = { ...specOf(settings, at('12:00')), id, workflowId: id };
  return cronJobOf({ schedule, progress: { nextAt, tickToken: 'token' } }, pod, Date.parse(at('12:00')));
}

it.each([
  [{ schedule: 'every weekday at 9am', timezone: 'Eastern' }, '0 9 * * 1-5', 'America/New_York'],
  [{ cronExpression: '0 6 * * 5-7' }, '0 6 * * 0,5,6', 'UTC'],
  [{ intervalMinutes: 15, timezone: 'Tokyo' }, '*/15 * * * *', 'Asia/Tokyo'],
  [{ intervalMinutes: 35, timezone: 'Tokyo' }, '35 12 5 5 *', 'UTC'],
  [{ intervalMinutes: 360, timezone: 'London' }, '35 12 5 5 *', 'UTC'],
])('wakes %j at %s in %s', (settings, schedule, timeZone) => {
  expect(cronJobFor(settings).spec).toMatchObject({ schedule, timeZone, suspend: false });
});

it('is suspended with no next slot, and before the start date', () => {
  const suspended = [
    cronJobFor('@daily', null),
    cronJobFor({ intervalMinutes: 7 }, null),
    cronJobFor({ schedule: '@daily', startDate: at('12:05') }),
  ];
  expect(suspended.map(({ spec }) => spec.suspend)).toEqual([true, true, true]);
});

it("adds the schedule's identity to the chart's pod, under a name that Kubernetes takes", () => {
  const { metadata, spec } = cronJobFor('@daily');
  const { template } = spec.jobTemplate.spec;
  expect(metadata.name.length).toBeLessThanOrEqual(52);
  expect(template.metadata.labels).toMatchObject({ team: 'red', 'app.kubernetes.io/managed-by': 'warren' });
  expect(template.spec.containers[0].env.map(({ value }) => value)).toEqual(['u', id, 'token']);
});
