import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { runFiguresSchema } from '@warren/contracts';
import { api } from '../api/index.ts';

export const REFRESH_MS = 15_000;

export const PERIODS = {
  '24 hours': { unit: 'hour', count: 24 },
  '7 days': { unit: 'day', count: 7 },
  '30 days': { unit: 'day', count: 30 },
} as const;
export type Period = keyof typeof PERIODS;

/** Whole hours or days on the user's clock, of which the last is still under way. */
function boundsOf(period: Period) {
  const { unit, count } = PERIODS[period];
  const end = new Date();
  const to = end.setHours(unit === 'hour' ? end.getHours() + 1 : 24, 0, 0, 0);
  const from = to - count * (unit === 'hour' ? 1 : 24) * 3_600_000;
  return { from: new Date(from).toISOString(), to: end.toISOString(), buckets: count };
}

export function useFigures(period: Period) {
  return useQuery({
    queryKey: ['/runs/figures', period],
    queryFn: async ({ signal }) => ({
      ...(await api.get('/runs/figures', runFiguresSchema, { query: boundsOf(period), signal })),
      period,
    }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  });
}

const HOURS = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });
const DAYS = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });

export function bucketLabel(start: string, period: Period): string {
  const at = Date.parse(start);
  // By its middle, since a day may begin an hour early across a change of the clocks.
  return PERIODS[period].unit === 'hour' ? HOURS.format(at) : DAYS.format(at + 12 * 3_600_000);
}
