// The cases of github.com/robfig/cron, the parser that Kubernetes uses.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { preview } from './test-support/preview.ts';

const folder = process.env.WARREN_CONFORMANCE_DIR;
const cases = () => JSON.parse(readFileSync(path.join(folder, 'cron/cron.json'), 'utf8'));
const nextOf = (schedule, timezone, from) => preview({ schedule, timezone }, from).next?.[0] ?? null;
const minuteOf = (instant) => instant?.replace(':00Z', 'Z') ?? null;

/** Where Kubernetes skips a missing time or fires twice, Warren fires once. */
const byOurPolicy = {
  '30 2 11 Mar ?': '2012-03-11T07:00:00Z',
  '0 2 * * ?': '2012-03-11T07:00:00Z',
  '30 1 04 Nov ?': '2013-11-04T06:30:00Z',
  '0 1 * * ?': '2012-11-05T06:00:00Z',
};

(folder ? describe : describe.skip)('the public cron cases (skipped unless WARREN_CONFORMANCE_DIR is set)', () => {
  it('finds each next firing', () => {
    const { next: rows } = cases();
    expect(rows).toHaveLength(42);
    expect(rows.map(({ expression, zone, from }) => [expression, nextOf(expression, zone, from)])).toEqual(
      rows.map(({ expression, next, dstPolicy }) => [expression, minuteOf(dstPolicy ? byOurPolicy[expression] : next)]),
    );
  });

  it('fires at exactly the matching times', () => {
    const { matches: rows } = cases();
    const firesAt = ({ expression, zone, at }) =>
      nextOf(expression, zone, new Date(Date.parse(at) - 1).toISOString()) === minuteOf(at);
    expect(rows).toHaveLength(29);
    expect(rows.filter((row) => firesAt(row) !== row.fires)).toEqual([]);
  });

  it('refuses each invalid expression', () => {
    expect(cases().invalid.map((text) => preview({ cronExpression: text }).faults?.length)).toEqual([1, 1, 1, 1, 1]);
  });
});
