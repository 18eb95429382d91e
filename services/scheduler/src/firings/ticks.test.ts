import { setTimeout as sleep } from 'node:timers/promises';
import * as rpc from '@warren/contracts';
import { eventually, freePort } from '@warren/testing';
import { useBench } from '../test-support/scheduler.ts';

const open = useBench();

// As in a pod whose API server is away.
beforeAll(async () => {
  Object.assign(process.env, {
    KUBERNETES_SERVICE_HOST: '127.0.0.1',
    KUBERNETES_SERVICE_PORT: String(await freePort()),
  });
});

async function inPod(replicas) {
  const bench = await open('12:00:30', replicas, { WARREN_TICK_CONFIGMAP: 'ticks', POD_NAMESPACE: 'warren' });
  await bench.deploy('* * * * *');
  const [{ tick_token: ownToken }] = await bench.database.query('SELECT tick_token FROM scheduler.progress');
  async function tick({ url } = bench.replicas[0], token = ownToken, id = bench.scheduleId) {
    const response = await fetch(`${url}/tick/${id}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
    });
    return response.ok ? (await response.json()).fired : response.status;
  }
  const sources = async () =>
    (await bench.call(rpc.listScheduleFirings)).items.map(({ source, delayed }) => [source, delayed]);
  return { bench, tick, sources };
}

it('leaves a slot to its tick, and makes one run however many ticks come', async () => {
  const { bench, tick, sources } = await inPod(2);
  expect(await tick()).toBe(0);
  bench.setClock('12:01:29');
  await sleep(600);
  const fired = await Promise.all([...bench.replicas, ...bench.replicas].map((replica) => tick(replica)));
  expect(fired.sort()).toEqual([0, 0, 0, 1]);
  await bench.reach('12:01:59');
  expect([bench.fired, await sources()]).toEqual([['12:01'], [['tick', false]]]);
});

it('fires by its timer, marked as delayed, when no tick comes and the API server is away', async () => {
  const { bench, tick, sources } = await inPod(1);
  const { url } = bench.replicas[0];
  await eventually(async () =>
    expect(await (await fetch(`${url}/metrics`)).text()).toContain('warren_cronjob_failures 1'),
  );
  await bench.reach('12:01:30');
  expect([await tick(), await sources(), bench.firings[0].input.delayed]).toEqual([0, [['timer', true]], true]);
  expect((await bench.call(rpc.getSchedule)).health.lastError.message).toContain('No CronJob called');
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
});

it('still fires a slot whose tick is on its way when the schedule is edited', async () => {
  const { bench, tick } = await inPod(1);
  bench.setClock('12:01:03');
  await bench.deploy('0 0 * * *');
  await bench.reach('12:01:04');
  expect([await tick(), bench.fired]).toEqual([0, ['12:01']]);
});

it("refuses a tick without its schedule's own token", async () => {
  const { bench, tick } = await inPod(1);
  bench.setClock('12:01:01');
  const [replica] = bench.replicas;
  expect([
    await tick(replica, 'guess'),
    await tick(replica, undefined, bench.workflowId),
    await tick(replica, '', 'x'),
  ]).toEqual([401, 401, 401]);
  expect(await tick()).toBe(1);
});
