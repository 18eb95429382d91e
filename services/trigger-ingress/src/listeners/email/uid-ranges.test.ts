import { firstOutside, outside, withUids } from './uid-ranges.ts';

describe('ranges of UIDs', () => {
  it('joins neighbours in whatever order they come', () => {
    const ranges = withUids(withUids([], [6, 1, 4]), [2, 5, 9, 9]);
    expect(ranges).toEqual([
      [1, 2],
      [4, 6],
      [9, 9],
    ]);
    expect(outside(ranges, [10, 9, 7, 5, 3, 1])).toEqual([3, 7, 10]);
    expect([firstOutside(ranges), firstOutside([[4, 6]]), firstOutside(withUids([], []))]).toEqual([3, 1, 1]);
  });

  it('stays bounded by closing the oldest gaps', () => {
    const odd = Array.from({ length: 10_002 }, (_, at) => 2 * at + 1);
    const ranges = withUids([], odd);
    expect(ranges).toHaveLength(10_000);
    expect(outside(ranges, [...odd, 2, 4, 6])).toEqual([6]);
  });
});
