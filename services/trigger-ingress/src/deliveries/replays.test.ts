import { randomUUID } from 'node:crypto';
import { getDeliveryContent, replayDelivery } from '@warren/contracts';
import { rebuildService } from '@warren/runtime';
import { ingressService } from '../index.ts';
import { actorOf, usePlatform } from '../test-support/platform.ts';
import { deployWebhook } from '../test-support/triggers.ts';

const platform = usePlatform();

const ask = (contract, { workflowId, id }, more = {}) =>
  platform.bus.call(contract, { actor: platform.actor, workflowId, deliveryId: id, ...more });
const latest = async ({ id }, outcome) => (await platform.deliveries(id, { outcome }))[0];

it('runs the current version with the same input, and records who asked', async () => {
  const hook = await deployWebhook(platform);
  const input = await platform.inputOf(await hook.deliver('{"id":9007199254740993,"s":"\\u0000"}'));
  const first = await latest(hook, 'accepted');
  await deployWebhook(platform, {}, { workflowId: hook.id });

  const { runId } = await ask(replayDelivery, first, { idempotencyKey: 'once' });
  expect(await ask(replayDelivery, first, { idempotencyKey: 'once' })).toEqual({ runId });
  expect(await platform.firingOf(runId)).toMatchObject({ workflowVersion: 2, input });
  expect(await ask(getDeliveryContent, first)).toEqual({ input });
  const log = [
    { runId, isReplayable: true, replay: { of: first.id, by: 'owner@example.com' } },
    { id: first.id, replay: null },
  ];
  expect(await platform.deliveries(hook.id)).toMatchObject(log);
  await rebuildService(ingressService, { DATABASE_URL: platform.database.url });
  expect(await platform.deliveries(hook.id)).toMatchObject(log);
});

it('keeps nothing of an unverified delivery, and a replay does not make the trigger look alive', async () => {
  const hook = await deployWebhook(platform);
  await hook.deliver();
  await hook.deliver('{"note":"forged-body"}', { 'x-webhook-signature': `sha256=${'0'.repeat(64)}` });
  const refused = await latest(hook, 'refused');
  expect(refused.isReplayable).toBe(false);
  await expect(ask(replayDelivery, refused)).rejects.toThrow('not verified');
  await expect(ask(getDeliveryContent, refused)).rejects.toThrow('not verified');
  expect(await platform.writtenText()).not.toContain('forged-body');

  const health = await platform.health(hook.id);
  await ask(replayDelivery, await latest(hook, 'accepted'));
  expect(await platform.health(hook.id)).toEqual(health);
});

it("replays a delivery that the rate limit refused, as the one run of the sender's event", async () => {
  const hook = await deployWebhook(platform, { rateLimit: { perMinute: 1 } });
  const deliver = () => hook.deliver('{"n":2}', { 'idempotency-key': 'second' });
  await hook.deliver();
  expect((await deliver()).status).toBe(429);
  const refused = await latest(hook, 'refused');
  expect(refused.isReplayable).toBe(true);

  const { runId } = await ask(replayDelivery, refused);
  expect((await platform.firingOf(runId)).input.body).toEqual({ n: 2 });
  expect(await ask(replayDelivery, refused)).toEqual({ runId });
  expect((await deliver()).body).toEqual({ runId });
  await expect(ask(replayDelivery, await latest(hook, 'duplicate'))).rejects.toThrow('duplicate');
});

it('keeps no large refused delivery', async () => {
  const hook = await deployWebhook(platform, { rateLimit: { perMinute: 1 } });
  await hook.deliver();
  await hook.deliver(JSON.stringify('x'.repeat(200_000)));
  await expect(ask(replayDelivery, await latest(hook, 'refused'))).rejects.toThrow('not kept');
});

it("refuses a viewer, another organisation, another workflow's delivery and a disabled workflow", async () => {
  const [hook, other] = [await deployWebhook(platform), await deployWebhook(platform)];
  await hook.deliver();
  const delivery = await latest(hook, 'accepted');
  const refusalOf = (contract, more) => ask(contract, delivery, more).catch(({ code }) => code);
  expect(await refusalOf(replayDelivery, { actor: actorOf(platform.organisationId, 'viewer') })).toBe('Forbidden');
  for (const contract of [replayDelivery, getDeliveryContent]) {
    expect(await refusalOf(contract, { actor: actorOf(randomUUID()) })).toBe('NotFound');
    expect(await refusalOf(contract, { workflowId: other.id })).toBe('NotFound');
  }
  await platform.setState(hook.id, 'disabled');
  expect(await refusalOf(replayDelivery, {})).toBe('Conflict');
});
