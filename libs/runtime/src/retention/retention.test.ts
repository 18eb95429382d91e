import { Registry } from 'prom-client';
import { readSettings, settingsSchema } from '../settings.ts';
import { Retention } from './retention.ts';

const settingsOf = (days) => readSettings(settingsSchema, { WARREN_RETENTION_DAYS: days });

it.each(['0', '-1', '0.5', '36501', '30d', 'never'])('refuses a period of %s', (days) => {
  expect(() => settingsOf(days)).toThrow('WARREN_RETENTION_DAYS: Must be a whole number of days');
});

it.each([
  ['', '2030-01-01'],
  ['1', '2030-01-30'],
  ['forever', '1970-01-01'],
])('with a period of %j prunes up to %s, also after a chore that fails', async (days, expected) => {
  const [registry, warnings, cutoffs] = [new Registry(), [], []];
  const context = { settings: settingsOf(days), stopping: new AbortController().signal };
  const retention = new Retention(context, registry, { warn: (_, message) => warnings.push(message) });
  retention.add('these', async function* () {
    yield { runs: 2 };
    throw new Error('Away');
  });
  retention.add('those', async function* (before) {
    cutoffs.push(before);
    yield { runs: 1 };
  });
  await retention.pass(Date.parse('2030-01-31'));
  await retention.stop();
  expect([cutoffs, warnings]).toEqual([[new Date(expected)], ['Could not prune these']]);
  expect(await registry.metrics()).toContain('warren_pruned_total{kind="runs"} 3');
});
