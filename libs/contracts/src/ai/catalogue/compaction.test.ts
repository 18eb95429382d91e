import { compactionPresets, compactionSchema, compactionThresholds } from './compaction.ts';

const WINDOWS = [1000, 4096, 8192, 32_768, 128_000, 200_000, 1_048_576];

it.each(Object.keys(compactionPresets))('lets a larger window hold more messages under %s', (preset) => {
  const all = WINDOWS.map((window) => compactionThresholds(preset, window));
  for (const [at, { triggerCount, triggerTokens, keepRecent }] of all.entries()) {
    expect(triggerCount).toBeGreaterThan(all[at - 1]?.triggerCount ?? 0);
    expect(triggerTokens).toBeLessThan(WINDOWS[at]);
    expect(keepRecent).toBeGreaterThan(0);
    expect(keepRecent).toBeLessThan(triggerCount);
  }
});

it.each([
  ['careful', { triggerTokens: 25_600, triggerCount: 50, keepRecent: 20 }],
  [{}, { preset: 'balanced', triggerCount: 30, keepRecent: 12 }],
  [
    { triggerCount: 6, keepRecent: 2 },
    { triggerCount: 6, keepRecent: 2 },
  ],
  [{ triggerCount: 2 }, { triggerCount: 2, keepRecent: 1 }],
  [{ keepRecent: 40 }, { triggerCount: 44, keepRecent: 40 }],
])('gives %j its thresholds for 32,000 tokens', (given, thresholds) => {
  expect(compactionThresholds(compactionSchema.parse(given), 32_000)).toMatchObject(thresholds);
});

it.each([
  ['carful', ['preset']],
  [{ triggerCount: 4, keepRecent: 4 }, ['keepRecent']],
  [{ keep: 4 }, []],
  [7, []],
])('refuses %j', (given, path) => {
  expect(compactionSchema.safeParse(given).error.issues).toMatchObject([{ path }]);
});
