import { addonBackupDue, addonBackupsPlanned } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { at, specOf, useBench } from '../test-support/scheduler.ts';

const open = useBench();

it('announces each slot once on several replicas, and after an outage only the latest', async () => {
  const bench = await open('09:30', 2);
  const due = [];
  await bench.bus.subscribe(addonBackupDue, 'config', ({ slot }) => void due.push(slot));

  async function plan(addonId, revision, schedule, since) {
    const timing = schedule && specOf(schedule).timing;
    const { organisationId } = bench.actor;
    await bench.bus.publish(addonBackupsPlanned, { organisationId, addonId, revision, timing, since: at(since) });
  }
  async function reach(time) {
    bench.setClock(time);
    const work = 'SELECT FROM scheduler.backup_plans WHERE next_at <= $1 UNION ALL SELECT FROM scheduler.outbox';
    await eventually(async () => expect(await bench.database.query(work, [at(time)])).toEqual([]));
  }

  const [hourly, turnedOff] = ['addon-000000000001', 'addon-000000000002'];
  await plan(hourly, 1, '0 * * * *', '09:30');
  await plan(turnedOff, 2, null, '09:30');
  await plan(turnedOff, 1, '* * * * *', '09:00');
  await reach('10:00:01');
  expect(due).toEqual([at('10:00')]);

  await plan(hourly, 5, '0 * * * *', '09:30');
  await reach('13:10');
  expect(due).toEqual([at('10:00'), at('13:00')]);

  await plan(hourly, 6, '0 13,14 * * *', '12:59');
  await reach('13:20');
  await reach('14:00');
  expect(due).toEqual([at('10:00'), at('13:00'), at('14:00')]);
});
