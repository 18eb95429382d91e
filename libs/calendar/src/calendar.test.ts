import { Cron } from 'croner';
import fc from 'fast-check';
import { preview } from './test-support/preview.ts';

const slots = (schedule, timezone, from, count) => preview({ schedule, timezone }, from, count).next;

describe('where clocks change', () => {
  it.each([
    ['20 1 * * *', 'Europe/London', '2027-10-30T12:00Z', ['2027-10-31T00:20Z', '2027-11-01T01:20Z']],
    [
      '0 * * * *',
      'Europe/London',
      '2027-10-30T23:30Z',
      ['2027-10-31T00:00Z', '2027-10-31T01:00Z', '2027-10-31T02:00Z'],
    ],
    [
      '*/30 * * * *',
      'Europe/London',
      '2027-10-31T00:00Z',
      ['2027-10-31T00:30Z', '2027-10-31T01:00Z', '2027-10-31T01:30Z'],
    ],
    ['15 2 * * *', 'America/Denver', '2027-03-13T12:00Z', ['2027-03-14T09:00Z', '2027-03-15T08:15Z']],
    ['15,45 2,3 * * *', 'America/Denver', '2027-03-14T08:59Z', ['2027-03-14T09:00Z', '2027-03-14T09:15Z']],
    ['30 * * * *', 'America/Denver', '2027-03-14T08:00Z', ['2027-03-14T08:30Z', '2027-03-14T09:30Z']],
    ['15 2 * * *', 'Australia/Lord_Howe', '2027-10-02T00:00Z', ['2027-10-02T15:30Z', '2027-10-03T15:15Z']],
    [
      '0 * * * *',
      'Australia/Lord_Howe',
      '2027-10-02T14:00Z',
      ['2027-10-02T14:30Z', '2027-10-02T15:30Z', '2027-10-02T16:00Z'],
    ],
    ['0 0 * * *', 'America/Santiago', '2027-09-04T12:00Z', ['2027-09-05T04:00Z', '2027-09-06T03:00Z']],
  ])('fires %s in %s once for each slot', (schedule, timezone, from, expected) => {
    expect(slots(schedule, timezone, from, expected.length)).toEqual(expected);
  });

  it.each(['Europe/London', 'America/Denver', 'Australia/Lord_Howe', 'America/Santiago'])(
    'fires a daily time once on each day of a year in %s',
    (timeZone) => {
      const dayOf = new Intl.DateTimeFormat('en-CA', { timeZone }).format;
      for (const time of ['0 0', '30 1', '15 2', '30 23']) {
        const days = slots(`${time} * * *`, timeZone, '2027-01-01T00:00Z', 365).map((slot) =>
          Date.parse(dayOf(new Date(slot))),
        );
        expect(days).toEqual(days.map((_, at) => days[0] + at * 86_400_000));
      }
    },
  );
});

describe('an interval', () => {
  it.each([
    [35, ['00:35', '01:10', '01:45']],
    [100, ['01:40', '03:20', '05:00']],
  ])('of %i minutes is even', (intervalMinutes, times) => {
    const { cron, next } = preview({ intervalMinutes }, '2027-05-05T00:00:00Z', 3);
    expect([cron, next]).toEqual([null, times.map((time) => `2027-05-05T${time}Z`)]);
  });

  it('counts from its start date', () => {
    const settings = { intervalMinutes: 10_080, timezone: 'Tokyo', startDate: '2027-02-01 09:00' };
    expect(preview(settings, '2027-01-01T00:00Z', 2).next).toEqual(['2027-02-01T00:00Z', '2027-02-08T00:00Z']);
  });

  it('is even through clock changes, and has a cron only if that gives the same slots', () => {
    const minutes = fc.oneof(fc.integer({ min: 1, max: 10_080 }), fc.constantFrom(1, 20, 30, 60, 120, 360, 1440));
    const zones = fc.constantFrom('UTC', 'Europe/London', 'Asia/Kathmandu', 'Australia/Lord_Howe');
    const starts = fc.constantFrom('2027-03-27T23:17Z', '2027-10-02T13:00Z', '2027-10-30T23:00Z', '2027-04-03T13:00Z');
    const withCron = new Set();
    fc.assert(
      fc.property(minutes, zones, starts, (intervalMinutes, timezone, from) => {
        const { cron, next } = preview({ intervalMinutes, timezone }, from, 20);
        const gaps = next.slice(1).map((slot, at) => (Date.parse(slot) - Date.parse(next[at])) / 60_000);
        expect(new Set(gaps)).toEqual(new Set([intervalMinutes]));
        expect(cron ? slots(cron, timezone, from, 20) : next).toEqual(next);
        if (cron) withCron.add(intervalMinutes);
      }),
      { seed: 4, numRuns: 300 },
    );
    expect([...withCron]).toEqual(expect.arrayContaining([1, 20, 60, 360, 1440]));
  });
});

describe('cron', () => {
  it('takes 7 for Sunday, and gives Kubernetes none', () => {
    expect(preview('0 6 * * 5-7', '2027-01-01T00:00Z', 4)).toMatchObject({
      cron: '0 6 * * 5-7',
      portableCron: '0 6 * * 0,5,6',
      next: ['2027-01-01T06:00Z', '2027-01-02T06:00Z', '2027-01-03T06:00Z', '2027-01-08T06:00Z'],
    });
    expect(['@Daily', '0 0 ? JAN-mar Fri-Sun'].map((text) => preview(text).portableCron)).toEqual([
      '0 0 * * *',
      '0 0 * 1-3 0,5,6',
    ]);
  });

  it.each([
    ['0 0 30 2 *', 'never fires'],
    ['0 0 9 * * *', '6 fields'],
    ['0 0 L * *', 'day of month'],
    ['0 0 * * 1#2', 'cannot be read'],
    ['0 22-2 * * *', 'backwards'],
    ['*/90 * * * *', 'longer than the field'],
    ['@reboot', 'no such macro'],
  ])('refuses %s', (text, reason) => {
    expect(preview(text).faults).toMatchObject([{ message: expect.stringContaining(reason) }]);
  });

  it('agrees with croner where no clock changes', () => {
    const field = (min, max) => {
      const value = fc.integer({ min, max });
      const range = fc.tuple(value, value).map((ends) => ends.sort((a, b) => a - b).join('-'));
      const step = fc.integer({ min: 2, max: 5 }).map((by) => `*/${by}`);
      return fc.oneof(
        fc.constant('*'),
        step,
        fc.array(fc.oneof(value, range), { minLength: 1, maxLength: 3 }).map(String),
      );
    };
    const expressions = fc.tuple(field(0, 59), field(0, 23), field(1, 28), field(1, 12), field(0, 6));
    fc.assert(
      fc.property(expressions, fc.integer({ min: 1.8e9, max: 1.9e9 }), (fields, seconds) => {
        const [text, from] = [fields.join(' '), new Date(seconds * 1000)];
        const expected = new Cron(text, { timezone: 'Asia/Kolkata' }).nextRuns(3, from).map(Number);
        expect(slots(text, 'Asia/Kolkata', from.toISOString(), 3).map(Date.parse)).toEqual(expected);
      }),
      { seed: 5, numRuns: 200 },
    );
  });
});

describe('the settings', () => {
  it.each([
    [{ dailyTime: '09:00', days: '1-5' }, '0 9 * * 1-5'],
    [{ dailyTime: '09:00' }, '0 9 * * *'],
    [{ dailyTime: '9:30 PM', days: 'Monday - Friday' }, '30 21 * * 1-5'],
    [{ dailyTime: '07:00:00', days: ['Sat', 7] }, '0 7 * * 0,6'],
    [{ scheduleType: 'Interval', intervalMinutes: 15, dailyTime: '09:00' }, '*/15 * * * *'],
    [{ scheduleType: 'cron', schedule: 'every hour' }, '0 * * * *'],
  ])('%j mean %s', (settings, cron) => {
    expect(preview(settings).cron).toBe(cron);
  });

  it.each([
    ['Eastern', 'America/New_York'],
    ['europe/paris', 'Europe/Paris'],
    ['Asia/Kolkata', 'Asia/Kolkata'],
    ['utc', 'UTC'],
    ['Us/Eastern', 'America/New_York'],
  ])('take the zone %s', (timezone, name) => {
    expect(preview({ schedule: '@daily', timezone }).timing.timezone).toBe(name);
  });

  it('hold the slots to the whole of the start and end dates, in the zone', () => {
    const settings = { schedule: '0 0,23 * * *', timezone: 'Tokyo', startDate: '2027-02-01', endDate: '2027-02-01' };
    expect(preview(settings, '2027-01-01T00:00Z', 5).next).toEqual(['2027-01-31T15:00Z', '2027-02-01T14:00Z']);
  });

  it.each([
    [{}, ['']],
    [{ schedule: '@daily', intervalMinutes: 5 }, ['']],
    [{ scheduleType: 'daily', intervalMinutes: 5 }, ['']],
    [
      { cronExpression: 'every hour', timezone: 'Mars/Base', startDate: '01/02/2027' },
      ['cronExpression', 'timezone', 'startDate'],
    ],
    [{ schedule: '@daily', timezone: 'IST', days: 'mon' }, ['days', 'timezone']],
    [{ dailyTime: '25:00', days: 'someday', timezone: '+02:00' }, ['days', 'dailyTime', 'timezone']],
    [{ schedule: '@daily', startDate: '2027-02-02', endDate: '2027-02-01' }, ['endDate']],
    [{ schedule: '@daily', endDate: '2027-02-30' }, ['endDate']],
  ])('%j are faulty in %j', (settings, fields) => {
    expect(preview(settings).faults.map(({ field }) => field)).toEqual(fields);
  });
});
