/** In order, with a gap between each two. */
export type UidRanges = [first: number, last: number][];

const MOST_RANGES = 10_000;

/** Past the limit the oldest gaps close, so a very old mail that comes to match the search is not delivered. */
export function withUids(ranges: UidRanges, uids: number[]): UidRanges {
  const all = [...ranges, ...uids.map((uid) => [uid, uid] as const)].sort(([a], [b]) => a - b);
  const merged: UidRanges = [];
  for (const [first, last] of all) {
    const before = merged.at(-1);
    if (before && first <= before[1] + 1) before[1] = Math.max(before[1], last);
    else merged.push([first, last]);
  }
  const oldest = merged.splice(0, Math.max(1, merged.length - MOST_RANGES + 1));
  const [first, last] = [oldest[0]?.[0], oldest.at(-1)?.[1]];
  return first === undefined || last === undefined ? [] : [[first, last], ...merged];
}

/** Those of `uids` that no range holds, in order. */
export function outside(ranges: UidRanges, uids: number[]): number[] {
  let at = 0;
  return uids
    .toSorted((a, b) => a - b)
    .filter((uid) => {
      while ((ranges[at]?.[1] ?? Infinity) < uid) at++;
      return uid < (ranges[at]?.[0] ?? Infinity);
    });
}

export const firstOutside = ([range]: UidRanges): number => (range?.[0] === 1 ? range[1] + 1 : 1);
