import { brokerUrl, describeWithBroker, eventually, startTcpProxy } from '@warren/testing';
import { connectAmqp, defineJob, defineWorker, jobQueue } from '../index.ts';
import { untilReady, useRabbit } from '../test-support/drivers.ts';
import { gate, recorder } from '../test-support/fixtures.ts';
import { anything, email, emailDefinition, untilAborted } from '../test-support/jobs.ts';

const durable = defineJob({ ...emailDefinition, durable: true });
const QUEUE = `jobs.${durable.routingKey}`;
const sent = ({ to }) => ({ id: to });

describeWithBroker('jobs on RabbitMQ', () => {
  const buses = [];
  afterEach(async () => {
    await Promise.all(buses.splice(0).map((bus) => bus.close()));
    await world.raw.deleteQueue(jobQueue(durable.routingKey, world.namespace).name);
  });
  const world = useRabbit();
  const connect = (options?) => buses[buses.push(world.connect(options)) - 1];
  const serve = (handler, bus = connect()) => bus.serve(defineWorker({ name: 'mailer' }).handle(durable, handler));

  async function inbox(options = {}) {
    const { queue } = await world.raw.assertQueue('', { exclusive: true, ...options });
    const replies = [];
    const listen = () =>
      world.raw.consume(
        queue,
        ({ content, properties }) => replies.push([properties.correlationId, JSON.parse(content)]),
        { noAck: true },
      );
    return { queue, replies, listen };
  }
  const publishRaw = (body, properties) =>
    world.raw.publish(`${world.namespace}.rpc`, durable.routingKey, Buffer.from(body), properties);
  const expectWaiting = (queue, messageCount) =>
    eventually(async () => expect(await world.inspect(queue)).toMatchObject({ messageCount }));

  it('keeps a call and a dispatched job until the first worker is up, and drops those that expired', async () => {
    const client = connect();
    const reply = client.call(durable, { to: 'called' });
    await expectWaiting(QUEUE, 1);
    const { queue, replies, listen } = await inbox();
    await listen();
    publishRaw('{"to":"expired"}', { headers: { deadline: Date.now() - 1 } });
    await client.dispatch(durable, { to: 'expired too' }, { timeoutMs: 1 });
    const before = Date.now();
    await client.dispatch(
      durable,
      { to: 'dispatched' },
      { replyTo: { queue, correlationId: 'c1' }, idempotencyKey: 'k1', timeoutMs: 60_000 },
    );
    const after = Date.now();

    const seen = [];
    await serve(({ to }, { idempotencyKey, deadline }) => (seen.push({ to, idempotencyKey, deadline }), { id: to }));
    expect(await reply).toEqual({ id: 'called' });
    await eventually(() => expect(replies).toEqual([['c1', { ok: true, value: { id: 'dispatched' } }]]));
    expect(seen).toMatchObject([
      { to: 'called', idempotencyKey: expect.any(String) },
      { to: 'dispatched', idempotencyKey: 'k1' },
    ]);
    expect(JSON.stringify(world.logger.lines)).toContain('Dropped a job whose deadline has passed');
    expect(seen[1].deadline - 60_000).toBeGreaterThanOrEqual(before);
    expect(seen[1].deadline - 60_000).toBeLessThanOrEqual(after);
  });

  it('stores both kinds as persistent messages', async () => {
    const client = connect();
    await client.dispatch(durable, { to: 'ada' });
    client.call(durable, { to: 'ada' }).catch(() => undefined);
    await expectWaiting(QUEUE, 2);
    const take = async () =>
      (await world.raw.get(`${world.namespace}.${QUEUE}`, { noAck: true })).properties.deliveryMode;
    expect([await take(), await take()]).toEqual([2, 2]);
  });

  it('aborts the handler of a lost worker, and gives the job to another, once, with the same key', async () => {
    const proxy = await startTcpProxy(brokerUrl());
    const keys = [];
    let reason;
    await serve(
      async (_, { idempotencyKey, signal }) => {
        keys.push(idempotencyKey);
        throw (reason = await untilAborted(signal));
      },
      connect({ url: proxy.url }),
    );
    const reply = connect().call(durable, { to: 'ada' }, { idempotencyKey: 'k1' });
    await eventually(() => expect(keys).toEqual(['k1']));
    await proxy.close();
    await serve((request, { idempotencyKey }) => (keys.push(idempotencyKey), sent(request)));
    expect(await reply).toEqual({ id: 'ada' });
    expect(keys).toEqual(['k1', 'k1']);
    expect(reason).toMatchObject({ code: 'Unavailable' });
  });

  it('holds a job until the broker takes its reply, and does not run it again', async () => {
    const { queue, replies, listen } = await inbox({ maxLength: 1, arguments: { 'x-overflow': 'reject-publish' } });
    world.raw.sendToQueue(queue, Buffer.from('"in the way"'));
    const client = connect();
    const { seen, handler } = recorder();
    const running = await serve((request) => (handler(request), sent(request)));
    for (const to of ['first', 'second'])
      await client.dispatch(durable, { to }, { replyTo: { queue, correlationId: to } });
    await eventually(() => expect(seen).toHaveLength(1));
    await expectWaiting(QUEUE, 1);
    await listen();
    await eventually(() => expect(replies.map(([id]) => id)).toEqual([undefined, 'first', 'second']));
    await running.stop();
    expect(seen).toEqual([{ to: 'first' }, { to: 'second' }]);
    await expectWaiting(QUEUE, 0);
  });

  it('answers a plain client, whatever its request or the result', async () => {
    const outcomes = {
      typed: () => Promise.reject(durable.error('Bounced', { retryAt: '2030-01-02' }, 'Full')),
      bigint: () => ({ id: 1n }),
      huge: () => ({ id: 'x'.repeat(16 * 1024 * 1024) }),
    };
    await serve(({ to }) => outcomes[to]());
    const { queue: replyTo, replies, listen } = await inbox();
    await listen();
    publishRaw([0xff, 0xfe], { replyTo, correlationId: 'bytes', headers: { deadline: 'soon' } });
    for (const to of Object.keys(outcomes)) publishRaw(JSON.stringify({ to }), { replyTo, correlationId: to });
    await eventually(() => expect(replies).toHaveLength(4));
    expect(Object.fromEntries(replies)).toMatchObject({
      bytes: { error: { code: 'InvalidInput', details: [{ message: 'Not UTF-8 text' }] } },
      typed: { ok: false, error: { code: 'Bounced', message: 'Full', details: { retryAt: '2030-01-02' } } },
      bigint: { error: { code: 'Internal' } },
      huge: { error: { code: 'TooLarge' } },
    });
  });

  it('retries a job with no caller, and dead-letters at once what a retry cannot mend', async () => {
    const attempts = [];
    await serve(({ to }) => {
      attempts.push(to);
      if (to === 'blocked') throw durable.error('Blocked', undefined);
      if (attempts.filter((earlier) => earlier === to).length < 3) throw new Error('Not yet');
      return { id: to };
    });
    const client = connect();
    for (const request of [{ to: 'flaky' }, { to: 'blocked' }, { from: 'nobody' }])
      await client.dispatch(durable, request);
    await eventually(() => expect(attempts.toSorted()).toEqual(['blocked', 'flaky', 'flaky', 'flaky']));
    await eventually(async () =>
      expect((await world.deadLetters()).map(({ body }) => body)).toEqual(['{"to":"blocked"}', '{"from":"nobody"}']),
    );
  });

  it('shares a limit between durable jobs and others, and finishes both at a stop', async () => {
    const { entered, handler, open } = gate({ id: 'done' });
    const [client, server] = [connect(), connect()];
    const running = await server.serve(
      defineWorker({ name: 'both' }).handle(durable, handler).handle(anything, handler),
    );
    const replies = Promise.all([client.call(durable, { to: 'ada' }), client.call(anything, 'other')]);
    await eventually(() => expect(entered).toHaveLength(1));
    await client.dispatch(durable, { to: 'for the next worker' });
    await expectWaiting(QUEUE, 1);
    expect(entered).toHaveLength(1);
    const stopping = running.stop();
    open();
    await stopping;
    expect(await replies).toEqual([{ id: 'done' }, { id: 'done' }]);
    await expectWaiting(QUEUE, 1);
    await untilReady(server);
    expect(entered).toHaveLength(2);
  });

  it('dead-letters a retry whose queue was deleted, which would otherwise hold up those of other queues', async () => {
    const { seen, handler } = recorder();
    const bus = connect({ retryDelaysMs: [1600] });
    const running = await serve((request) => (handler(request), Promise.reject(new Error('Not yet'))), bus);
    await bus.dispatch(durable, { to: 'ada' });
    await eventually(() => expect(seen).toHaveLength(1));
    await running.stop();
    await world.raw.deleteQueue(`${world.namespace}.${QUEUE}`);
    await eventually(async () => expect(await world.deadLetters()).toMatchObject([{ body: '{"to":"ada"}' }]));
  });

  it('sends what is under way before it closes', async () => {
    const client = connect();
    const sending = Promise.all(['a', 'b', 'c'].map((to) => client.dispatch(durable, { to })));
    await Promise.all([sending, client.close()]);
    await expectWaiting(QUEUE, 3);
  });

  it('logs what it sheds from a full backlog, and still serves the other jobs of that worker', async () => {
    const secret = defineJob({ ...emailDefinition, name: 'secret.v1', confidential: true });
    const { handler, open } = gate({ id: 'done' });
    await connect().serve(defineWorker({ name: 'both' }).handle(secret, handler).handle(anything, handler));
    try {
      for (let count = 0; count < 10_002; count++)
        world.raw.publish(`${world.namespace}.rpc`, secret.routingKey, Buffer.from('{"to":"ada"}'));
      await eventually(() => expect(JSON.stringify(world.logger.lines)).toContain('Too many requests'));
      const { queue, replies, listen } = await inbox();
      await listen();
      for (const correlationId of ['first', 'second'])
        await connect().dispatch(anything, 1, { replyTo: { queue, correlationId } });
      await expectWaiting(`rpc.${anything.routingKey}`, 1);
      open();
      await eventually(() => expect(replies.map(([, { ok }]) => ok)).toEqual([true, true]));
    } finally {
      open();
    }
  });

  it.each([() => 1, Symbol('no'), 1n])('refuses a request that JSON cannot hold (%#)', async (request) => {
    await expect(connect().call(anything, request)).rejects.toMatchObject({ code: 'InvalidInput' });
  });

  it.each([[[]], [[1.5]], [[-1]]])(
    'refuses the retry delays %j, which would hold every failed job',
    (retryDelaysMs) => {
      expect(() => connectAmqp(brokerUrl(), { retryDelaysMs })).toThrow('retryDelaysMs');
    },
  );

  it('gives a raw handler bytes that are not UTF-8', async () => {
    await connect().serve(
      defineWorker({ name: 'raw' }).handleRaw(email, ({ bytes }) => ({ id: Buffer.from(bytes).toString('hex') })),
    );
    const { queue: replyTo, replies, listen } = await inbox();
    await listen();
    publishRaw([0xff, 0xfe], { replyTo, correlationId: 'c1' });
    await eventually(() => expect(replies).toEqual([['c1', { ok: true, value: { id: 'fffe' } }]]));
  });

  it.each([
    { headers: { token: 'x'.repeat(200_000) } },
    { headers: { CC: 'other' } },
    { idempotencyKey: 'é'.repeat(128) },
  ])('refuses properties that would break the connection or reroute the job (%#)', async (options) => {
    const client = connect();
    await expect(client.call(anything, 1, options)).rejects.toMatchObject({ code: 'InvalidInput' });
    await expect(client.dispatch(durable, { to: 'ada' }, options)).rejects.toMatchObject({ code: 'InvalidInput' });
  });
});
