import { timingSettingsSchema } from '@warren/contracts';
import { fuzz, mutationsOf } from '@warren/testing/fuzz';
import fc from 'fast-check';
import { preview } from './test-support/preview.ts';

const FROM = '2027-01-01T00:00:00Z';

/** Either it names a fault, or its slots ascend, and the cron that it shows has the same ones. */
function expectResultOrFaults(settings) {
  if (!timingSettingsSchema.safeParse(settings).success) return;
  const { faults, timing, cron, display, next } = preview(settings, FROM, 3);
  if (faults) return expect(faults[0].message).toMatch(/\S/);
  expect(JSON.stringify(display)).not.toMatch(/undefined|NaN/);
  expect(next).toEqual([...new Set(next)].sort());
  if ('cron' in timing.rule && settings.schedule) expect(preview({ cronExpression: cron }, FROM, 3).next).toEqual(next);
}

it('reads any English schedule, or says what is wrong', () => {
  const samples = [
    'every monday, wednesday and friday at 7:15',
    'first day of every month at noon',
    'last friday of the month at 5 p.m.',
    'every 15 minutes from 9am to 5pm on weekdays',
    'every twenty-four hours',
    'daily at 8:00 and 17:00',
    'on the 1st and 15th at midnight',
    'every january 31 at 9',
    'every hour at :30',
  ];
  const words = [
    ...new Set(samples.flatMap((sample) => sample.split(' '))),
    'constructor',
    '__proto__',
    '0',
    '99',
    'other',
  ];
  const swapped = fc
    .tuple(fc.constantFrom(...samples), fc.nat(8), fc.nat(1), fc.constantFrom(...words))
    .map(([sample, at, dropped, word]) => sample.split(' ').toSpliced(at, dropped, word).join(' '));
  return fuzz(fc.oneof(mutationsOf(samples), swapped), (schedule) => expectResultOrFaults({ schedule }));
});

it('reads any cron expression, or says what is wrong', () => {
  const samples = ['*/5 9-17 * * MON-FRI', '0,30 0 1,15 JAN-6/2 ?', '0 0 L * *', '0 9 * * 5#2', '0 9 * * 5L', '@daily'];
  return fuzz(mutationsOf(samples), (cronExpression) => expectResultOrFaults({ cronExpression }));
});

it('reads any zone, date and time of day, or says what is wrong', () => {
  const field = (name, ...samples) => mutationsOf(samples).map((value) => ({ dailyTime: '9:00', [name]: value }));
  const settings = fc.oneof(
    field('timezone', 'Europe/Paris', 'Etc/GMT+5', 'Eastern'),
    field('startDate', '2030-01-31', '2030-01-31T09:00:00.5+02:00'),
    field('dailyTime', '23:59', '9.30 pm'),
  );
  return fuzz(settings, (each) => expectResultOrFaults(each));
});
