import * as rpc from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { Retention } from '@warren/runtime';
import { at, useBench } from '../test-support/scheduler.ts';

const open = useBench();
const provided = (bench, type) => bench.replicas[0].appOf('scheduler').get(type);

it('forgets the slots of pruned runs, and lets none of them fire again', async () => {
  const bench = await open('10:30');
  await bench.deploy('every hour');
  await bench.reach('11:00');
  await bench.reach('12:00');
  const { runId } = await bench.call(rpc.fireSchedule);
  await bench.reach('13:00');
  const [first, second] = bench.firings;
  const byHand = bench.firings.find((firing) => firing.runId === runId);
  await bench.bus.call(rpc.forgetFirings, { runs: [first, byHand, { ...second, firedAt: at('09:00') }] });
  expect(await bench.history()).toEqual(['12:00 fired', '13:00 fired']);
  await expect(bench.bus.call(rpc.getScheduledFiring, first)).rejects.toMatchObject({ code: 'NotFound' });

  const backfill = (from) => bench.call(rpc.backfillSchedule, { from: at(from), to: at('13:00') });
  await expect(backfill('11:00')).rejects.toThrow(`The firings up to ${at('11:00')} were pruned`);
  expect(await backfill('11:01')).toEqual({ runIds: [], alreadyFired: 2 });
  await provided(bench, EventStore).rebuild();
  await bench.stop();
  await bench.start();
  await bench.reach('14:00');
  expect(await bench.history()).toEqual(['12:00 fired', '13:00 fired', '14:00 fired']);
});

it('forgets missed slots by their age, and can still backfill them', async () => {
  const bench = await open('10:30');
  await bench.deploy({ schedule: 'every hour', catchUp: 'latest' });
  await bench.reach('13:00');
  await provided(bench, Retention).pass(Date.parse(at('11:30')) + 30 * 86_400_000);
  await provided(bench, EventStore).rebuild();
  expect(await bench.history()).toEqual(['12:00 missed', '13:00 fired']);
  const range = { from: at('11:00'), to: at('13:00') };
  expect(await bench.call(rpc.backfillSchedule, range)).toMatchObject({ runIds: { length: 2 }, alreadyFired: 1 });
});
