import { usePlatform } from '../test-support/platform.ts';
import { deployEndpoint, deployWebhook } from '../test-support/triggers.ts';

const platform = usePlatform({ replicas: 2 });

const tally = (answers) =>
  Object.fromEntries(
    Object.entries(Object.groupBy(answers, ({ status }) => status)).map(([status, group]) => [status, group.length]),
  );
const acrossReplicas = (count, send) =>
  Promise.all(Array.from({ length: count }, (_, at) => send({ replica: platform.replicas[at % 2] })));
const letPass = (seconds) =>
  platform.database.query('UPDATE ingress.rate_counters SET resets_at = resets_at - make_interval(secs => $1)', [
    seconds,
  ]);
const waitOf = ({ headers }) => Number(headers.get('retry-after'));

it('lets ten webhooks a minute through by default, however many replicas they reach', async () => {
  const hook = await deployWebhook(platform, { rateLimit: undefined });
  expect(tally(await acrossReplicas(30, (init) => hook.deliver('{}', {}, init)))).toEqual({ 202: 10, 429: 20 });
  expect(await platform.deliveries(hook.id, { outcome: 'accepted' })).toHaveLength(10);

  const refused = await hook.deliver();
  expect(waitOf(refused)).toBeGreaterThan(30);
  expect(waitOf(refused)).toBeLessThanOrEqual(60);
  expect(await platform.health(hook.id)).toMatchObject({
    status: 'failing',
    lastError: { message: 'The rate limit of 10 a minute is reached.' },
  });
});

it('counts no duplicate, unverified, ignored or faulty delivery, and answers a duplicate past the limit', async () => {
  const hook = await deployWebhook(platform, { rateLimit: { perMinute: 2 }, allowedEvents: 'a' });
  const deliver = (key, init?) => hook.deliver('{"type":"a"}', { 'idempotency-key': key }, init);
  expect(tally(await acrossReplicas(12, (init) => deliver('1', init)))).toEqual({ 202: 12 });
  expect(tally([await hook.send('{}'), await hook.deliver('{'), await hook.deliver()])).toEqual({
    202: 1,
    400: 1,
    401: 1,
  });
  const statuses = [];
  for (const key of ['2', '3', '2']) statuses.push((await deliver(key)).status);
  expect(statuses).toEqual([202, 429, 202]);

  await letPass(60);
  await platform.firingOf((await deliver('3')).body.runId);
});

it('opens each window again in its own time, and names the longest wait', async () => {
  const { call } = await deployEndpoint(platform, { rateLimit: { perMinute: 1, perHour: 2, perDay: 3 } });
  const waitAfterOne = async () => {
    expect((await call()).status).toBe(200);
    return waitOf(await call());
  };
  expect(await waitAfterOne()).toBeLessThanOrEqual(60);
  await letPass(60);
  expect(await waitAfterOne()).toBeCloseTo(3540, -2);
  await letPass(3600);
  expect(await waitAfterOne()).toBeCloseTo(86_400 - 3660, -2);
});

it('limits each key, and a key’s refused calls use up nobody’s share', async () => {
  const rateLimit = { perMinute: 5, perKey: { perMinute: 3 } };
  const { call } = await deployEndpoint(platform, { requireAuthentication: true, rateLimit });
  const burst = ({ key }) => acrossReplicas(8, (init) => call({}, { 'x-api-key': key }, init));
  expect(tally(await burst(platform.addKey()))).toEqual({ 200: 3, 429: 5 });
  expect(tally(await burst(platform.addKey()))).toEqual({ 200: 2, 429: 6 });
});

it('limits unverified senders by address, and still takes genuine deliveries from it', async () => {
  const hook = await deployWebhook(platform);
  const answers = await Promise.all(Array.from({ length: 50 }, () => hook.send('{}')));
  expect(tally(answers)).toEqual({ 401: 30, 429: 20 });
  expect(await platform.deliveries(hook.id)).toHaveLength(30);
  expect((await hook.deliver()).status).toBe(202);
});
