import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeWorkflow, getSchedulesHealth, pollTrigger } from '@warren/contracts';
import { eventually } from '@warren/testing';
import pg from 'pg';
import { Platform, usePlatform } from '../../test-support/platform.ts';
import { deployWebhook } from '../../test-support/triggers.ts';
import { deployListener, named, rss, serve, serveFeed, serveStream, titlesOf } from '../test-support/listeners.ts';

const platform = usePlatform({ replicas: 2 });
const watch = ({ url }, config = {}) => deployListener(platform, 'rss', { feedUrl: url, ...config });
const listen = ({ url }, config = {}) => deployListener(platform, 'sse', { sseEndpointUrl: url, ...config });
const setRow = ({ id }, set) =>
  platform.database.query(`UPDATE ingress.listeners SET ${set} WHERE workflow_id = $1`, [id]);
const lastIds = ({ requests }) => requests.map(({ headers }) => headers['last-event-id']);
const expectRuns = ({ outputs }, count) => eventually(async () => expect(await outputs()).toHaveLength(count));

/** A feed that keeps each answer back until the test lets it go. */
async function serveHeldFeed(body) {
  const gate = Promise.withResolvers();
  const server = await serve((_, response) => gate.promise.then(() => response.end(body)));
  return { ...server, release: gate.resolve, asked: () => eventually(() => expect(server.requests).toHaveLength(1)) };
}

describe('a listener', () => {
  it('runs on one replica, and moves with its cursor when that one stops', async () => {
    const stream = await serveStream();
    const listener = await listen(stream);
    await stream.connected();
    stream.send('id: 7\ndata: a\n\n');
    await expectRuns(listener, 1);
    const old = platform.replicas.splice(0);
    await Promise.all([platform.addReplica(), platform.addReplica()]);
    await sleep(1200);
    await stream.connected();
    await Promise.all(old.map((replica) => replica.stop()));
    await eventually(() => expect([lastIds(stream).at(-1), stream.open.size]).toEqual(['7', 1]));
    stream.send('id: 8\ndata: b\n\n');
    await expectRuns(listener, 2);
  });

  it('stores nothing once its lease has gone to another, and does not look alive while nobody runs it', async () => {
    const stream = await serveStream();
    const listener = await listen(stream);
    await listener.expectHealth('healthy');
    await setRow(listener, `lease = gen_random_uuid(), alive_until = now() + interval '1 hour'`);
    stream.send('id: 1\ndata: late\n\n');
    await eventually(() => expect(stream.open.size).toBe(0));
    expect(await listener.outputs()).toEqual([]);

    // While this holds the row, no replica can claim it.
    const client = new pg.Client(platform.database.url);
    await client.connect();
    await setRow(listener, `alive_until = now() + interval '300 milliseconds'`);
    await client.query('BEGIN; SELECT FROM ingress.listeners FOR UPDATE');
    await listener.expectHealth('failing', /No replica/).finally(() => client.end());
    await stream.connected(2);
    expect(lastIds(stream)).toEqual([undefined, undefined]);
  });

  it('stores nothing of a poll that a disabling overtakes', async () => {
    const feed = await serveHeldFeed(rss(named('a')));
    const { id, poll, outputs } = await watch(feed);
    const polled = poll().catch((error) => error);
    await feed.asked();
    await platform.setState(id, 'disabled');
    feed.release();
    expect(await polled).toMatchObject({ code: 'Conflict', message: expect.stringContaining('disabled') });
    expect(await outputs()).toEqual([]);
    await platform.setState(id, 'enabled');
    expect(titlesOf(await poll())).toEqual(['a']);
  });

  it('stops on redeploy, disable and delete, and keeps its cursor until its source changes', async () => {
    const stream = await serveStream();
    const listener = await listen(stream);
    await stream.connected();
    stream.send('id: 7\ndata: a\n\n');
    await expectRuns(listener, 1);
    await listener.redeploy({ eventTypes: 'message' });
    await stream.connected(2);
    stream.send('data: b\n\n');
    await expectRuns(listener, 2);
    expect(platform.announcements.filter((each) => each.workflowId === listener.id)).toMatchObject([
      { workflowVersion: 1 },
      { workflowVersion: 2 },
    ]);

    await platform.setState(listener.id, 'disabled');
    await eventually(() => expect(stream.open.size).toBe(0));
    await listener.expectHealth('disabled');
    await platform.setState(listener.id, 'enabled');
    await stream.connected(3);
    await listener.redeploy({ sseEndpointUrl: `${stream.url}/other` });
    await stream.connected(4);
    expect(lastIds(stream)).toEqual([undefined, '7', '7', undefined]);

    await platform.setState(listener.id, 'deleted');
    await eventually(async () => {
      expect(stream.open.size).toBe(0);
      expect(
        await platform.database.query('SELECT FROM ingress.listeners WHERE workflow_id = $1', [listener.id]),
      ).toEqual([]);
    });
  });

  it('waits for a missing secret, and restarts with its cursor only when one of its own changes', async () => {
    const stream = await serveStream();
    const listener = await listen({ url: `${stream.url}/?key={{ secrets.STREAM }}` });
    await listener.expectHealth('failing', /secrets.STREAM is not set/);
    platform.changeConfig(() => (platform.secrets.STREAM = 'first-key'));
    await stream.connected();
    stream.send('id: 7\ndata: a\n\n');
    platform.changeConfig(() => (platform.secrets.OTHER = 'other'));
    await sleep(800);
    platform.changeConfig(() => (platform.secrets.STREAM = 'second-key'));
    await stream.connected(2);
    expect(stream.requests.map(({ url }) => url)).toEqual(['/?key=first-key', '/?key=second-key']);
    expect(lastIds(stream)).toEqual([undefined, '7']);
  });

  it('goes through the egress guard', async () => {
    const closed = new Platform();
    await closed.start({ env: { WARREN_EGRESS_ALLOW: '' } });
    const server = await serve();
    const ids = [
      await closed.deploy('sse', { sseEndpointUrl: server.url }),
      await closed.deploy('rss', { feedUrl: server.url, pollIntervalSeconds: 1 }),
    ];
    await eventually(async () => {
      for (const id of ids) expect((await closed.health(id)).lastError.message).toContain('WARREN_EGRESS_ALLOW');
    }).finally(() => closed.stop());
    expect(server.requests).toEqual([]);
  });
});

describe('run now', () => {
  it('gives one of many callers the run, whichever replica they reach', async () => {
    const { poll, outputs } = await watch(await serveFeed(rss(named('a'))));
    const answers = await Promise.all(Array.from({ length: 6 }, () => poll()));
    expect(answers.filter(Boolean).map(titlesOf)).toEqual([['a']]);
    expect(await outputs()).toHaveLength(1);
  });

  it('answers with the run of an automatic poll that is under way', async () => {
    const feed = await serveHeldFeed(rss(named('a')));
    const { poll } = await watch(feed, { pollIntervalSeconds: 1 });
    await feed.asked();
    const polled = poll();
    await eventually(async () =>
      expect(await platform.database.query('SELECT FROM ingress.poll_requests')).toHaveLength(1),
    );
    feed.release();
    expect(titlesOf(await polled)).toEqual(['a']);
  });

  it('uses a secret that was set a moment ago', async () => {
    const feed = await serveFeed(rss([]));
    const { poll } = await watch({ url: `${feed.url}?key={{ secrets.FEED }}` });
    await expect(poll()).rejects.toThrow('secrets.FEED is not set');
    platform.changeConfig(() => (platform.secrets.FEED = 'feed-key'));
    expect(await poll()).toBeNull();
  });

  it("does not find another organisation's workflow", async () => {
    const { id } = await watch(await serveFeed(rss([])));
    const request = { organisationId: randomUUID(), workflowId: id, input: {} };
    await expect(platform.bus.call(pollTrigger, request)).rejects.toMatchObject({ code: 'NotFound' });
  });
});

describe('a listener that keeps failing', () => {
  it('raises the error trigger once for each outage', async () => {
    await platform.bus.handle(describeWorkflow, () => ({ name: 'news', severity: 'error' }));
    const feed = await serveFeed(rss([]), { status: 500 });
    const listener = await watch(feed);
    const handler = await deployListener(platform, 'error', { filterByWorkflowIds: listener.id });
    const fail = () => expect(listener.poll()).rejects.toThrow('500');

    for (const outages of [1, 2]) {
      feed.status = 500;
      for (let failures = 0; failures < 3; failures++) await fail();
      await sleep(600);
      await expectRuns(handler, outages - 1);
      await setRow(listener, `failing_since = failing_since - interval '10 seconds'`);
      await fail();
      await expectRuns(handler, outages);
      await fail();
      await sleep(600);
      feed.status = 200;
      await listener.poll();
    }
    const told = {
      error: { type: 'HttpError', message: 'The feed answered 500 Internal Server Error.' },
      node: { nodeType: 'rss' },
    };
    expect(await handler.outputs()).toMatchObject([told, told]);
    expect(await platform.deliveries(handler.id, { outcome: 'duplicate' })).toEqual([]);
  });
});

describe('the metrics', () => {
  it('show the health of every kind of trigger, and forget a deleted one', async () => {
    const lastSuccessAt = '2027-01-01T00:00:00.000Z';
    await platform.bus.handle(getSchedulesHealth, () => ({ status: 'healthy', lastSuccessAt, lastError: null }));
    const schedule = await platform.deploy('schedule', {});
    const webhook = await deployWebhook(platform);
    await webhook.deliver();
    const broken = await watch(await serveFeed('', { status: 404 }));
    await expect(broken.poll()).rejects.toThrow('404');
    const scrape = async () => (await platform.send('/metrics', { method: 'GET' })).text;
    expect((await scrape()).split('\n')).toEqual(
      expect.arrayContaining([
        `warren_trigger_status{workflow_id="${broken.id}",type="rss",status="failing"} 1`,
        `warren_trigger_status{workflow_id="${broken.id}",type="rss",status="healthy"} 0`,
        `warren_trigger_status{workflow_id="${webhook.id}",type="webhook",status="healthy"} 1`,
        `warren_trigger_last_success_timestamp_seconds{workflow_id="${schedule}",type="schedule"} 1798761600`,
        expect.stringContaining(`warren_trigger_last_error_timestamp_seconds{workflow_id="${broken.id}"`),
      ]),
    );
    await platform.setState(broken.id, 'deleted');
    expect(await scrape()).not.toContain(broken.id);
  });
});
