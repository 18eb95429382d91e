import { readFileSync } from 'node:fs';
import path from 'node:path';
import { listDeadLetters } from '@warren/messaging';
import { eventually, startStack } from '@warren/testing';
import { describeWithOwnRabbitmq, startOwnRabbitmq } from '@warren/testing/peers/rabbitmq';
import { connect } from 'amqplib';
import pg from 'pg';
import { allRuns, inParallel } from '../runs/test-support/stacks.ts';
import { documented, ROOT } from '../test-support/commands.ts';

const example = (file) => readFileSync(path.join(ROOT, 'examples', file), 'utf8');
const PASSWORD = 'the-shop-password';

describeWithOwnRabbitmq('queues in workflows', () => {
  let rabbitmq, stack, url, peer, channel, database;

  /** The URL of a new virtual host, for a user who may declare what `configure` matches. */
  async function newHost(name, configure = '.*') {
    await rabbitmq.api('PUT', `/vhosts/${name}`, {});
    await rabbitmq.api('PUT', `/users/${name}`, { password: PASSWORD, tags: '' });
    await rabbitmq.api('PUT', `/permissions/${name}/${name}`, { configure, write: '.*', read: '.*' });
    return `amqp://${name}:${PASSWORD}@${new URL(rabbitmq.url).host}/${name}`;
  }

  beforeAll(async () => {
    rabbitmq = await startOwnRabbitmq();
    const env = { AMQP_URL: rabbitmq.url, WARREN_RABBITMQ_MANAGEMENT_URL: rabbitmq.managementUrl };
    [stack, url] = await Promise.all([startStack({ arrangement: 'one-process', env }), newHost('shop')]);
    await stack.api('PUT', '/secrets/BROKER_URL', { value: url });
    peer = await connect(url);
    channel = await peer.createConfirmChannel();
    database = new pg.Client(stack.databaseUrl);
    await database.connect();
  }, 240_000);
  afterAll(async () => {
    await Promise.all([peer?.close(), database?.end()]);
    await stack?.stop();
    await rabbitmq?.stop();
  });

  const expectHealth = ({ id }, status, message?) =>
    eventually(async () =>
      expect((await stack.api('GET', `/workflows/${id}/health`)).body).toMatchObject({
        status,
        ...(message && { lastError: { message: expect.stringMatching(message) } }),
      }),
    );

  const deployConsumer = (queue, settings = { url }) =>
    stack.deploy({ name: queue, trigger: { type: 'queue', config: { queue, ...settings } }, nodes: [] });

  async function consumer(queue, settings?) {
    const workflow = await deployConsumer(queue, settings);
    await expectHealth(workflow, 'healthy');
    return workflow;
  }

  async function runsOf({ id }, count) {
    const listed = async () => {
      const runs = await allRuns(stack, id);
      expect(runs.length).toBeGreaterThanOrEqual(count);
      return runs;
    };
    const runs = await eventually(listed, { timeoutMs: 60_000, everyMs: 100 });
    return inParallel(runs, (run) => stack.waitForRun(run.id));
  }
  const bodiesOf = async (workflow, count) => (await runsOf(workflow, count)).map(({ trigger }) => trigger.body).sort();

  async function publish(config) {
    const nodes = [{ id: 'send', type: 'rabbitmq', config }];
    const { id } = await stack.deploy({ name: 'publisher', trigger: { type: 'manual' }, nodes });
    const { body } = await stack.api('POST', `/workflows/${id}/runs`, {});
    return (await stack.waitForRun(body.runId)).nodes.send;
  }

  it("runs the examples on the organisation's own virtual host, from which Warren's is out of reach", async () => {
    const consuming = await stack.deploy(example('queue-consume.yaml'));
    await expectHealth(consuming, 'healthy');
    const response = await fetch((await stack.deploy(example('queue-publish.yaml'))).url, {
      method: 'POST',
      headers: { 'x-api-key': stack.adminKey, 'content-type': 'application/json' },
      body: JSON.stringify({ region: 'eu', price: 40, count: 3 }),
    });
    const { orderId } = await response.json();
    const [run] = await runsOf(consuming, 1);
    expect(run.nodes.invoice.output).toEqual({ orderId, region: 'eu', total: 120 });

    const own = (await rabbitmq.api('GET', '/queues/%2F')).map(({ name }) => name);
    expect(own).not.toContain('invoices');
    const fired = own.find((name) => name.includes('trigger.fired'));
    await expectHealth(await deployConsumer(fired, { declare: false }), 'failing', 'There is no queue');
    expect((await publish({ queue: fired, body: {} })).error).toMatchObject({ code: 'Unroutable' });
  });

  it('takes what the manual shows', async () => {
    await expectHealth(await stack.deploy(documented('listeners.md', 'Queues')), 'healthy');
    const node = documented('nodes.md', 'rabbitmq').replace(/^/gm, '  ');
    const { id } = await stack.deploy(`name: manual\ntrigger: { type: manual }\nnodes:\n${node}`);
    const { body } = await stack.api('POST', `/workflows/${id}/runs`, { input: { number: 7, region: 'eu' } });
    expect(await stack.waitForRun(body.runId)).toMatchObject({ status: 'succeeded' });
  });

  it('makes a queue, delays a message, and names a broker by an add-on', async () => {
    const missing = await deployConsumer('later', { addon: 'Shop' });
    expect(missing.warnings).toEqual([expect.stringContaining('There is no add-on Shop')]);
    expect(await stack.api('POST', '/addons', { label: 'Shop', connectionString: url })).toMatchObject({ status: 201 });
    await expectHealth(missing, 'healthy');
    await publish({ addon: 'Shop', queue: 'made', declare: true, body: 'first' });
    expect(await channel.assertQueue('made', { durable: true })).toMatchObject({ messageCount: 1 });
    expect((await channel.get('made', { noAck: true })).content.toString()).toBe('first');

    const astray = await publish({ addon: 'Shop', queue: 'none', body: 'due', delayMs: 800 });
    expect(astray.error).toMatchObject({ code: 'Unroutable' });
    const sentAfter = Date.now();
    await publish({ addon: 'Shop', queue: 'later', body: 'due', delayMs: 800 });
    const [{ trigger }] = await runsOf(missing, 1);
    expect(trigger).toMatchObject({ body: 'due', exchange: '', routingKey: 'later', headers: {} });
    expect(Date.parse(trigger.receivedAt) - sentAfter).toBeGreaterThanOrEqual(800);
  });

  it('makes dead letters of what it cannot read, and goes on with the rest', async () => {
    const workflow = await consumer('mixed', { url, prefetch: 1 });
    channel.sendToQueue('mixed', Buffer.from('{ broken'), { contentType: 'application/json', messageId: 'poison' });
    channel.sendToQueue('mixed', Buffer.alloc(11 * 2 ** 20, 'x'), { messageId: 'huge' });
    channel.sendToQueue('mixed', Buffer.from('fine'));
    expect(await bodiesOf(workflow, 1)).toEqual(['fine']);
    await expectHealth(workflow, 'healthy', /^The message huge goes to the dead letters\. Its body of \d+ bytes/);
    const letters = await listDeadLetters(url);
    expect(letters.map(({ queue, messageId, body, reason }) => [queue, messageId, body.length, reason])).toEqual([
      ['mixed', 'poison', 8, expect.stringContaining('Cannot be read as JSON')],
      ['mixed', 'huge', 11 * 2 ** 20, expect.stringContaining('over the limit')],
    ]);

    await channel.deleteQueue('mixed');
    await expectHealth(workflow, 'healthy', /queue mixed/);
    channel.sendToQueue('mixed', Buffer.from('made again'));
    expect(await bodiesOf(workflow, 2)).toEqual(['fine', 'made again']);
  });

  it('holds what it may not move, and is failing once that blocks the queue', async () => {
    const narrow = await newHost('narrow', '^held$');
    await using cleanup = new AsyncDisposableStack();
    const sender = await cleanup.adopt(await connect(narrow), (opened) => opened.close()).createChannel();
    await sender.assertQueue('held');
    const workflow = await consumer('held', { url: narrow, prefetch: 2, format: 'json' });
    for (const body of ['{', '1', '2']) sender.sendToQueue('held', Buffer.from(body));
    expect(await bodiesOf(workflow, 2)).toEqual([1, 2]);
    await expectHealth(workflow, 'healthy', /stays in its queue.*ACCESS_REFUSED/);
    sender.sendToQueue('held', Buffer.from('['));
    await expectHealth(workflow, 'failing', /block the queue/);
    await stack.api('DELETE', `/workflows/${workflow.id}`);
    await eventually(async () => expect(await sender.checkQueue('held')).toMatchObject({ messageCount: 2 }));
  });

  it('acknowledges nothing that it could not store', async () => {
    const workflow = await consumer('unstored');
    const table = 'ALTER TABLE ingress.accepted_deliveries';
    await database.query(`${table} ADD CONSTRAINT staged CHECK (workflow_id <> '${workflow.id}')`);
    for (const body of ['a', 'b', 'c']) channel.sendToQueue('unstored', Buffer.from(body));
    await expectHealth(workflow, 'failing');
    await database.query(`${table} DROP CONSTRAINT staged`);
    expect(await bodiesOf(workflow, 3)).toEqual(['a', 'b', 'c']);
    await expectHealth(workflow, 'healthy');
  });

  it('gives back what it could not store in its place, but not so often that a delivery limit drops it', async () => {
    await channel.assertQueue('limited', { arguments: { 'x-queue-type': 'quorum', 'x-delivery-limit': 2 } });
    const [ordered, limited] = [await consumer('ordered', { url, prefetch: 2 }), await consumer('limited')];
    const table = 'ALTER TABLE ingress.accepted_deliveries';
    // A sequence counts the attempts, since it is not rolled back with them.
    const refusal = `CASE workflow_id WHEN '${ordered.id}' THEN nextval('ordered') > 1
      WHEN '${limited.id}' THEN nextval('limited') > 3 ELSE true END`;
    await database.query('CREATE SEQUENCE ordered; CREATE SEQUENCE limited');
    await database.query(`${table} ADD CONSTRAINT staged CHECK (${refusal})`);
    for (const body of 'abcdef') channel.sendToQueue('ordered', Buffer.from(body));
    channel.sendToQueue('limited', Buffer.from('kept'));
    expect(await bodiesOf(limited, 1)).toEqual(['kept']);
    const triggers = (await runsOf(ordered, 6)).map(({ trigger }) => trigger);
    const { receivedAt } = triggers.find(({ body }) => body === 'f');
    expect(triggers.filter((trigger) => trigger.receivedAt > receivedAt)).toEqual([]);
    await database.query(`${table} DROP CONSTRAINT staged`);
  });

  it('starts one run for each message with an id, through a deployment and kill -9 under way', async () => {
    const COUNT = 400;
    const workflow = await consumer('orders', { url, prefetch: 5 });
    const stored = async () => {
      const sql = 'SELECT FROM ingress.accepted_deliveries WHERE workflow_id = $1';
      return (await database.query(sql, [workflow.id])).rowCount;
    };
    const bodies = Array.from({ length: COUNT }, (_, at) => `order ${at}`);
    async function sendAndAwaitSome(from, to) {
      for (let at = from; at < to; at++) {
        channel.sendToQueue('orders', Buffer.from(bodies[at]), { messageId: String(at) });
      }
      await eventually(async () => expect(await stored()).toBeGreaterThan(from + 10), { everyMs: 2 });
    }

    await sendAndAwaitSome(0, COUNT / 2);
    await deployConsumer('orders', { url, prefetch: 4 });
    await eventually(async () => expect(await stored()).toBe(COUNT / 2));
    await sendAndAwaitSome(COUNT / 2, COUNT);
    await stack.kill();
    expect(await stored()).toBeLessThan(COUNT);
    await database.query('UPDATE ingress.listeners SET alive_until = now()');
    await stack.restart();

    await eventually(async () => expect(await channel.checkQueue('orders')).toMatchObject({ messageCount: 0 }));
    expect(await bodiesOf(workflow, COUNT)).toEqual(bodies.sort());
    expect(stack.logs()).not.toContain(PASSWORD);
  }, 120_000);
});
