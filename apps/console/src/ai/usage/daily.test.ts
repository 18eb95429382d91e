import { dailyRequests, dailyTokens, lastDays, sumOf } from './daily.ts';

const row = (day, model, totalTokens, more = {}) => ({ ...sumOf([]), day, model, totalTokens, requests: 2, ...more });
const days = lastDays(3, Date.parse('2028-03-01T23:59:59Z'));
const rows = [
  row('2028-02-28', 'gpt-4.1', 50, { failedRequests: 1 }),
  row('2028-03-01', 'small', 1),
  row('2028-03-01', 'tiny', 2),
  row('2028-03-01', 'gpt-4.1', 7),
];

it('charts quiet days too, and adds up the models beyond the busiest', () => {
  expect(dailyTokens(rows, days, 1)).toEqual({
    series: [
      { key: 'model0', label: 'gpt-4.1' },
      { key: 'model1', label: 'Other models' },
    ],
    points: [
      { day: '2028-02-28', model0: 50, model1: 0 },
      { day: '2028-02-29', model0: 0, model1: 0 },
      { day: '2028-03-01', model0: 7, model1: 3 },
    ],
  });
});

it('counts a failed request once', () => {
  expect(dailyRequests(rows, days).map(({ answered, failed }) => [answered, failed])).toEqual([
    [1, 1],
    [0, 0],
    [6, 0],
  ]);
});
