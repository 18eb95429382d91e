import { version } from 'uuid';
import { nextId } from './next-id.ts';

it('gives UUIDv7s that rise, begin with their time, and never use the same randomness', () => {
  const before = Date.now();
  const ids = Array.from({ length: 1000 }, nextId);
  expect(ids.map(version)).toEqual(ids.map(() => 7));
  expect(ids.toSorted()).toEqual(ids);
  expect(new Set(ids.map((id) => id.slice(-10))).size).toBe(ids.length);
  const times = ids.map((id) => parseInt(id.replace('-', '').slice(0, 12), 16));
  expect(times.filter((time) => time < before || time > Date.now())).toEqual([]);
});
