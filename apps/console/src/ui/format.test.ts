import { formatBytes, formatDistance, formatDuration, sentenceCase } from './format.ts';

it.each([
  [0, '0 ms'],
  [999.6, '1 s'],
  [1250, '1.3 s'],
  [59_700, '1 min 0 s'],
  [3_599_900, '1 h 0 min'],
  [90_000_000, '1 d 1 h'],
])('writes %d ms as %s', (milliseconds, text) => expect(formatDuration(milliseconds)).toBe(text));

it.each([
  [0, '0 B'],
  [1536, '1.5 KiB'],
  [5 * 1024 ** 2, '5 MiB'],
])('writes %d bytes as %s', (bytes, text) => expect(formatBytes(bytes)).toBe(text));

it.each([
  [2, 'just now'],
  [30, 'in under a minute'],
  [-120, '2 minutes ago'],
  [3 * 86_400, 'in 3 days'],
])('writes %d s from now as %s', (seconds, text) => {
  expect(formatDistance(new Date(seconds * 1000).toISOString(), 0)).toBe(text);
});

it('writes a name as words', () => {
  expect(['timed_out', 'timedOut'].map(sentenceCase)).toEqual(['Timed out', 'Timed out']);
});
