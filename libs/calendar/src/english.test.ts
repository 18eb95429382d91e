import { preview } from './test-support/preview.ts';

it.each([
  ['every day at 9am', '0 9 * * *'],
  ['every weekday at 9am', '0 9 * * 1-5'],
  ['every monday at 8:30am', '30 8 * * 1'],
  ['every hour', '0 * * * *'],
  ['every 15 minutes', '*/15 * * * *'],
  ['first day of every month at noon', '0 12 1 * *'],
  ['every day at 12am', '0 0 * * *'],
  ['every day at 12pm', '0 12 * * *'],
  ['Every Monday at 8.30 PM', '30 20 * * 1'],
  ['  EVERY  DAY AT MIDNIGHT. ', '0 0 * * *'],
  ['daily at 17:45', '45 17 * * *'],
  ['daily at 6:05\u202fp.m.', '5 18 * * *'],
  ['at 9am every day', '0 9 * * *'],
  ['9am on weekdays', '0 9 * * 1-5'],
  ['weekends at 10am', '0 10 * * 0,6'],
  ['every weekend at noon', '0 12 * * 0,6'],
  ['every monday, wednesday and friday at 7:15', '15 7 * * 1,3,5'],
  ['Mon,Tue & Thurs at 18', '0 18 * * 1,2,4'],
  ['tuesdays and thursdays, at 6pm', '0 18 * * 2,4'],
  ['every monday through friday at 9am', '0 9 * * 1-5'],
  ['Mon–Fri 09:00', '0 9 * * 1-5'],
  ['every friday to monday at 1am', '0 1 * * 0,1,5,6'],
  ['weekly on sunday at 23:59', '59 23 * * 0'],
  ['every day at 8am and 5pm', '0 8,17 * * *'],
  ['every day at 8:00, 8:30, 17:00 and at 17:30', '0,30 8,17 * * *'],
  ['every mon wed fri at 9am', '0 9 * * 1,3,5'],
  ['mon/wed at 09:00:00', '0 9 * * 1,3'],
  ['every business day at 9am', '0 9 * * 1-5'],
  ['daily at 9am from monday to friday', '0 9 * * 1-5'],
  ['nightly at 2am', '0 2 * * *'],
  ['every night at midnight', '0 0 * * *'],
  ['every monday morning at 9:15', '15 9 * * 1'],
  ['every twenty-four hours', '0 0 * * *'],
  ['every minute', '* * * * *'],
  ['every five mins', '*/5 * * * *'],
  ['every half hour', '*/30 * * * *'],
  ['every 60 minutes', '0 * * * *'],
  ['hourly at :15', '15 * * * *'],
  ['every hour at 20 past', '20 * * * *'],
  ['every 6 hours', '0 */6 * * *'],
  ['every other hour', '0 */2 * * *'],
  ['every 24 hours', '0 0 * * *'],
  ['every 10 minutes on weekdays', '*/10 * * * 1-5'],
  ['every 2 hours from 9am to 5pm on weekdays', '0 9-17/2 * * 1-5'],
  ['on the 1st and 15th of each month at 06:00', '0 6 1,15 * *'],
  ['monthly on the 28th at midnight', '0 0 28 * *'],
  ['every year on March 3rd at noon', '0 12 3 3 *'],
])('reads "%s"', (text, cron) => {
  expect(preview(text).cron).toBe(cron);
});

it.each([
  ['every 35 minutes', 35],
  ['every 90 minutes', 90],
  ['every 5 hours', 300],
  ['every 2 days', 2880],
  ['every 48 hours', 2880],
])('keeps "%s" even, with no cron', (text, intervalMinutes) => {
  expect(preview(text)).toMatchObject({ cron: null, timing: { rule: { intervalMinutes } } });
});

it.each([
  ['', 'on which days'],
  ['whenever', 'not understood'],
  ['every day', 'at what time'],
  ['at 9am', 'on which days'],
  ['every day at 9', 'am or pm'],
  ['every day at 13pm', 'not a time'],
  ['every day at 24:00', 'not a time'],
  ['every day at 9:60', 'not a time'],
  ['every weekday at 9am except fridays', '"except fridays"'],
  ['every day at 9am EST', '"est"'],
  ['every other monday at 9am', 'not understood'],
  ['every second tuesday at 9am', 'not understood'],
  ['first monday of every month at 9am', 'not understood'],
  ['last day of every month at noon', 'not understood'],
  ['every 2 days at 9am', 'mixes'],
  ['every day at 2:30 and 4:30pm', 'am or pm'],
  ['every hour from 1:00 to 5:00pm', 'am or pm'],
  ['every evening at 8:30', 'not in the evening'],
  ['every hour from monday', 'not understood'],
  ['every 30 seconds', 'not understood'],
  ['every 1.5 hours', 'not understood'],
  ['every 0 minutes', 'from 1 to 10080'],
  ['every 200 hours', 'from 1 to 10080'],
  ['every hour at 9am', 'mixes'],
  ['1st of every month on mondays at 9am', 'twice'],
  ['every day at 9am and 5:30pm', 'cannot hold'],
  ['every 35 minutes on weekdays', 'cannot be kept'],
  ['every 30 minutes from 9am to 5pm', 'cannot be kept'],
  ['32nd of every month at noon', 'from 1 to 31'],
  ['every february 30th at noon', 'never fires'],
])('refuses "%s"', (text, reason) => {
  expect(preview(text).faults).toEqual([
    { field: 'schedule', message: expect.stringContaining(reason), fix: expect.any(String) },
  ]);
});

it('keeps the text beside the cron, and shows it with the zone', () => {
  expect(preview({ schedule: 'every weekday at 9am', timezone: 'America/New_York' })).toMatchObject({
    timing: { text: 'every weekday at 9am', rule: { cron: '0 9 * * 1-5' } },
    display: 'Every weekday at 9am (America/New_York)',
  });
  expect(preview('*/35 * * * *').display).toBe('At 0 and 35 minutes past the hour (UTC)');
  expect(preview({ schedule: 'every 120 minutes', timezone: 'Eastern' }).timing.rule).toEqual({ intervalMinutes: 120 });
  expect(preview('0 9 * * *')).toMatchObject({ timing: { text: null }, display: 'Every day at 09:00 (UTC)' });
});
