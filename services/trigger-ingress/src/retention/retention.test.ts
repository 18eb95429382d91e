import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Blobs } from '@warren/blobs';
import { forgetBlobs, forgetDeliveries, getFiring, replayDelivery } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { Retention } from '@warren/runtime';
import { eventually } from '@warren/testing';
import { describeWithS3, startS3Server } from '@warren/testing/peers/s3';
import { deliveryStream } from '../deliveries/delivery-stream.ts';
import { deployListener, named, rss, serveFeed, titlesOf } from '../listeners/test-support/listeners.ts';
import { Platform, respondWith, usePlatform } from '../test-support/platform.ts';
import { deployWebhook, JSON_TYPE } from '../test-support/triggers.ts';

const platform = usePlatform();
const provided = (type, { replicas } = platform) => replicas[0].appOf('trigger-ingress').get(type);
const runIdOf = ({ headers }) => headers.get('x-warren-run-id');
const replay = (workflowId, deliveryId, { bus, actor } = platform) =>
  bus.call(replayDelivery, { actor, workflowId, deliveryId });

/** Tells ingress that these runs were pruned, and gives those whose deliveries it kept. */
async function forget(runIds, on = platform) {
  const runs = await Promise.all(runIds.map((runId) => on.firingOf(runId)));
  return (await on.bus.call(forgetDeliveries, { runs })).kept;
}

it('forgets a delivery and its key, but neither a later one with that key nor the health of its trigger', async () => {
  const hook = await deployWebhook(platform);
  const deliver = () => hook.deliver('{}', { 'idempotency-key': 'order-17' });
  await hook.send('{}', JSON_TYPE);
  const first = await platform.firingOf(runIdOf(await deliver()));
  const health = await platform.health(hook.id);
  expect(await forget([first.runId])).toEqual([]);
  expect(await platform.deliveries(hook.id, { outcome: 'accepted' })).toEqual([]);
  expect(await platform.health(hook.id)).toEqual(health);
  await expect(platform.bus.call(getFiring, first)).rejects.toMatchObject({ code: 'NotFound' });
  await expect(replay(hook.id, first.runId)).rejects.toMatchObject({ code: 'NotFound' });

  await deliver();
  await platform.bus.call(forgetDeliveries, { runs: [first] });
  const log = await platform.deliveries(hook.id);
  expect(log).toMatchObject([{ outcome: 'accepted', runId: first.runId }, { outcome: 'refused' }]);
  await provided(EventStore).rebuild();
  expect(await platform.deliveries(hook.id)).toEqual(log);
});

it('keeps a delivery while it is being replayed, or its mail is unsent', async () => {
  const hook = await deployWebhook(platform);
  const [replayed, unsent] = [runIdOf(await hook.deliver()), runIdOf(await hook.deliver())];
  await platform.database.query(`INSERT INTO ingress.form_notifications VALUES ($1, $2, 1, 'infinity')`, [
    unsent,
    hook.id,
  ]);
  await provided(EventStore).transaction(async (transaction) => {
    await transaction.keep(deliveryStream, replayed);
    expect((await forget([replayed, unsent])).sort()).toEqual([replayed, unsent].sort());
  });
  expect(await forget([replayed, unsent])).toEqual([unsent]);
  expect(await platform.deliveries(hook.id)).toMatchObject([{ runId: unsent }]);
});

it('drops the input of an old refusal, and keeps its entry', async () => {
  const hook = await deployWebhook(platform, { rateLimit: { perMinute: 1 } });
  await hook.deliver();
  await hook.deliver('{"note":"refused-body"}');
  await provided(Retention).pass();
  expect(await platform.writtenText()).toContain('refused-body');
  await provided(Retention).pass(Date.now() + 31 * 86_400_000);
  expect(await platform.writtenText()).not.toContain('refused-body');
  expect(await platform.deliveries(hook.id, { outcome: 'refused' })).toMatchObject([{ isReplayable: false }]);
});

it("takes a pruned run's turn out of its chat, and lets the next one start if its reply never came", async () => {
  const run = ({ input }) => (input.message === 'one' ? undefined : respondWith('ok'));
  const id = await platform.deploy('chat', {}, { run });
  const headers = { ...JSON_TYPE, 'x-api-key': platform.addKey().key };
  const say = (message) =>
    platform.send(`/api/chat/${id}`, { headers, body: JSON.stringify({ message, sessionId: 's' }) });
  const hangUp = new AbortController();
  const body = JSON.stringify({ message: 'one', sessionId: 's' });
  const unanswered = platform.send(`/api/chat/${id}`, { headers, body, signal: hangUp.signal }).catch(() => undefined);
  const [{ runId }] = await eventually(async () => {
    const log = await platform.deliveries(id);
    expect(log).toHaveLength(1);
    return log;
  });
  hangUp.abort();
  await unanswered;
  const second = say('two');
  await eventually(async () => expect(await platform.database.query('SELECT FROM ingress.chat_turns')).toHaveLength(2));
  await forget([runId]);
  expect((await second).status).toBe(200);
  expect((await platform.inputOf(await say('three'))).history.map(({ content }) => content)).toEqual(['two', 'ok']);
});

it('does not make the items of a feed new again', async () => {
  const feed = await serveFeed(rss(named('a')));
  const listener = await deployListener(platform, 'rss', { feedUrl: feed.url });
  await listener.poll();
  await forget((await platform.deliveries(listener.id)).map(({ runId }) => runId));
  expect(await listener.outputs()).toEqual([]);
  feed.body = rss(named('b', 'a'));
  expect(titlesOf(await listener.poll())).toEqual(['b']);
});

/** Whether a blob is left once its delivery is pruned, once its replay is too, and when asked again. */
async function fateOfBlob(on, place) {
  const { organisationId } = on;
  const hook = await deployWebhook(on);
  const { runId, input } = await on.firingOf(runIdOf(await hook.deliver(JSON.stringify({ text: 'x'.repeat(20_000) }))));
  const blobs = [{ organisationId, path: new URL(input.request_s3_url).pathname }];
  expect(blobs[0].path).toContain(`/${place}_`);
  const isLeftAfterRelease = async () => {
    const { removed } = await on.bus.call(forgetBlobs, { blobs });
    const blob = await provided(Blobs, on).open(organisationId, input.request_s3_url);
    blob?.stream.destroy();
    expect(removed).toEqual(blob ? [] : blobs);
    return blob !== undefined;
  };
  const replayed = await replay(hook.id, runId, on);
  await forget([runId], on);
  const whileReplayed = await isLeftAfterRelease();
  await forget([replayed.runId], on);
  return [whileReplayed, await isLeftAfterRelease(), await isLeftAfterRelease()];
}

describe('a blob goes with the last delivery that names it', () => {
  let cleanup;
  beforeEach(() => void (cleanup = new AsyncDisposableStack()));
  afterEach(() => cleanup.disposeAsync());
  const start = async (env) => cleanup.adopt(await new Platform().start({ env }), (started) => started.stop());

  it('from the database', async () => {
    expect(await fateOfBlob(platform, 'trigger-ingress')).toEqual([true, false, false]);
  });

  it('from the folder', async () => {
    const folder = cleanup.adopt(await mkdtemp(path.join(tmpdir(), 'warren-')), (made) =>
      rm(made, { recursive: true }),
    );
    expect(await fateOfBlob(await start({ WARREN_DATA_DIR: folder }), 'folder')).toEqual([true, false, false]);
  });

  describeWithS3('with a bucket', () => {
    it('from S3', async () => {
      const server = cleanup.adopt(await startS3Server(), (started) => started.stop());
      expect(await fateOfBlob(await start(server.env), 's3')).toEqual([true, false, false]);
    });
  });
});
