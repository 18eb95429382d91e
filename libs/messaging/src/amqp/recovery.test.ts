import { inspect } from 'node:util';
import { brokerUrl, describeWithBroker, eventually, startTcpProxy } from '@warren/testing';
import { untilReady, useRabbit } from '../test-support/drivers.ts';
import { add, changed, gate, ordered, recorder, viewed } from '../test-support/fixtures.ts';
import { startFreezingProxy } from '../test-support/freezing-proxy.ts';

const BILLING = 'events.billing.order.placed.v1';
const UNAVAILABLE = { code: 'Unavailable' };

const untilDown = (bus) => eventually(() => expect(bus.isReady()).toBe(false));

describeWithBroker('a bus that loses its connection', () => {
  const world = useRabbit();
  const proxies = [];
  let proxy, flaky, steady;

  beforeEach(async () => {
    proxies.push((proxy = await startTcpProxy(brokerUrl())));
    flaky = world.connect({ url: proxy.url });
    steady = world.connect();
    await untilReady(flaky, steady);
  });
  afterAll(() => Promise.all(proxies.map((each) => each.close())));

  async function cutAndRestore() {
    proxy.cut();
    await untilDown(flaky);
    proxy.restore();
    await untilReady(flaky);
  }

  it('starts while the broker is down, and catches up', async () => {
    proxy.cut();
    const [bus, events, reconnects] = [world.connect({ url: proxy.url }), recorder(), recorder()];
    bus.onReconnect(reconnects.handler);
    await bus.handle(add, ({ a }) => a);
    await bus.subscribe(ordered, 'billing', events.handler);
    await bus.listen(changed, () => undefined);
    await steady.publish(ordered, { id: 1 });
    bus.notify(changed, { id: 1 });
    await expect(bus.call(add, { a: 1 })).rejects.toMatchObject(UNAVAILABLE);
    await expect(bus.publish(ordered, { id: 2 })).rejects.toMatchObject(UNAVAILABLE);
    expect(bus.isReady()).toBe(false);

    proxy.restore();
    await untilReady(bus);
    expect(await bus.call(add, { a: 1 })).toBe(1);
    await eventually(() => expect(events.seen).toEqual([{ id: 1 }]));
    expect(reconnects.seen).toHaveLength(1);
  });

  it('fails the calls in flight at once, and calls again afterwards', async () => {
    const busy = gate(1);
    await steady.handle(add, busy.handler);
    const call = flaky.call(add, { a: 1 }, { timeoutMs: 60_000 }).catch((error) => error);
    await eventually(() => expect(busy.entered).toHaveLength(1));
    await cutAndRestore();
    busy.open();
    expect(await call).toMatchObject(UNAVAILABLE);
    expect(await flaky.call(add, { a: 1 })).toBe(1);
  });

  it('has its request failed, not repeated, by another replica', async () => {
    const [lost, other] = [gate(1), recorder()];
    await flaky.handle(add, lost.handler);
    const call = steady.call(add, { a: 1 }, { timeoutMs: 60_000 }).catch((error) => error);
    await eventually(() => expect(lost.entered).toHaveLength(1));
    await steady.handle(add, other.handler);
    proxy.cut();
    const outcome = await call;
    lost.open();
    expect(outcome).toMatchObject(UNAVAILABLE);
    expect(other.seen).toEqual([]);
  });

  it('never lets a handler from before acknowledge a delivery from after', async () => {
    const [before, after] = [gate(), gate()];
    await flaky.subscribe(ordered, 'billing', (event) => (before.entered.length ? after : before).handler(event));
    await steady.publish(ordered, { id: 1 });
    await eventually(() => expect(before.entered).toHaveLength(1));
    await cutAndRestore();
    await eventually(() => expect(after.entered).toHaveLength(1));

    // Both deliveries have the tag 1. The round trip gives a wrong acknowledgement time to arrive.
    before.open();
    await flaky.publish(ordered, { id: 2 });
    await eventually(() => expect(after.entered).toHaveLength(2));
    proxy.cut();
    await untilDown(flaky);
    after.open();
    await eventually(async () => expect(await world.inspect(BILLING)).toMatchObject({ messageCount: 2 }));
  });

  it('loses no confirmed event through repeated cuts', async () => {
    const handled = new Set();
    await flaky.subscribe(ordered, 'billing', ({ id }) => void handled.add(id));
    const publishing = Array.from({ length: 10 }, async (_, lane) => {
      for (let id = lane; id < 900; id += 10) await eventually(() => flaky.publish(ordered, { id }));
    });
    for (const mark of [100, 400]) {
      await eventually(() => expect(handled.size).toBeGreaterThan(mark), { everyMs: 1 });
      await cutAndRestore();
    }
    await Promise.all(publishing);
    await eventually(() => expect(handled.size).toBe(900));
  });

  it('reports a reconnection once, when it hears notices again', async () => {
    const { seen, handler } = recorder();
    await flaky.listen(changed, handler);
    flaky.onReconnect(() => {
      throw new Error('Oops');
    });
    flaky.onReconnect(() => steady.notify(changed, { id: 1 }, { to: flaky.address }));
    await cutAndRestore();
    steady.notify(changed, { id: 2 });
    await eventually(() => expect(seen).toEqual([{ id: 1 }, { id: 2 }]));
  });

  it('closes during the outage', async () => {
    await flaky.subscribe(ordered, 'billing', () => undefined);
    await flaky.publish(viewed, {});
    proxy.cut();
    await expect(flaky.close()).resolves.toBeUndefined();
  });

  it('says why a login fails, without the password', async () => {
    const url = Object.assign(new URL(brokerUrl()), { password: 'hunter2' }).href;
    const error = await world
      .connect({ url })
      .publish(viewed, {})
      .catch((thrown) => thrown);
    expect(error).toMatchObject(UNAVAILABLE);
    expect(world.logger.lines[0].reason).toContain('ACCESS-REFUSED');
    expect(inspect([error, world.logger.lines], { depth: null })).not.toContain('hunter2');
  });
});

describeWithBroker('a bus whose broker goes silent', () => {
  const world = useRabbit();
  let proxy;
  beforeEach(async () => (proxy = await startFreezingProxy(brokerUrl())));
  afterEach(() => proxy.close());

  it('notices by its heartbeats, and fails what is unconfirmed', async () => {
    const bus = world.connect({ url: `${proxy.url}?heartbeat=1` });
    await bus.publish(viewed, {});
    proxy.freeze();
    const publication = bus.publish(viewed, {}).catch((error) => error);
    await expect(bus.call(add, { a: 1 }, { timeoutMs: 100 })).rejects.toMatchObject({ code: 'Timeout' });
    expect(await publication).toMatchObject(UNAVAILABLE);
    expect(bus.isReady()).toBe(false);
  });

  it('closes all the same', async () => {
    const bus = world.connect({ url: `${proxy.url}?heartbeat=600` });
    await bus.subscribe(ordered, 'billing', () => undefined);
    await untilReady(bus);
    proxy.freeze();
    const call = bus.call(add, { a: 1 }, { timeoutMs: 60_000 }).catch((error) => error);
    await bus.close();
    expect(await call).toMatchObject(UNAVAILABLE);
  });
});

describeWithBroker('a bus whose topology is changed under it', () => {
  const world = useRabbit();
  const deleteQueue = (name) => world.raw.deleteQueue(`${world.namespace}.${name}`);

  it('consumes again after its queues are deleted', async () => {
    const [bus, { seen, handler }] = [world.connect(), recorder()];
    await bus.handle(add, ({ a }) => a);
    await bus.subscribe(ordered, 'billing', handler);
    for (const queue of ['rpc.maths.add.v1', BILLING]) {
      await deleteQueue(queue);
      await eventually(async () => expect(await world.inspect(queue)).toMatchObject({ consumerCount: 1 }));
    }
    await bus.publish(ordered, { id: await bus.call(add, { a: 1 }) });
    await eventually(() => expect(seen).toEqual([{ id: 1 }]));
  });

  it('does not confirm an event that no queue took', async () => {
    const bus = world.connect();
    await bus.publish(ordered, { id: 1 });
    await deleteQueue(BILLING);
    await expect(bus.publish(ordered, { id: 2 })).rejects.toMatchObject(UNAVAILABLE);
    await bus.publish(ordered, { id: 2 });
    expect(await world.inspect(BILLING)).toMatchObject({ messageCount: 1 });
  });

  it('sends again after the broker closes its channels', async () => {
    const bus = world.connect();
    const sendBoth = () => Promise.allSettled([bus.publish(viewed, {}), bus.call(add, { a: 1 })]);
    await sendBoth();
    for (const name of ['events', 'rpc']) await world.raw.deleteExchange(`${world.namespace}.${name}`);
    expect(await sendBoth()).toMatchObject([{ reason: UNAVAILABLE }, { reason: UNAVAILABLE }]);
    await bus.handle(add, ({ a }) => a);
    expect(await sendBoth()).toMatchObject([{ status: 'fulfilled' }, { value: 1 }]);
  });

  it('keeps a failed event while the dead-letter queue is missing', async () => {
    const bus = world.connect();
    await bus.subscribe(ordered, 'billing', () => undefined);
    await bus.publishEncoded(ordered, 'first');
    await eventually(async () => expect(await world.deadLetters()).toHaveLength(1));
    await deleteQueue('dead');
    await eventually(() => bus.publishEncoded(ordered, 'second'));
    // RabbitMQ drops the connection of whoever reads from a quorum queue that is still starting.
    await eventually(async () => expect((await world.inspect('dead'))?.messageCount).toBeGreaterThan(0));
    await eventually(async () => expect((await world.deadLetters())[0]).toMatchObject({ body: 'second' }));
  });

  it('names a queue with the wrong settings, carries on with the rest, and recovers', async () => {
    await world.raw.assertQueue(`${world.namespace}.${BILLING}`);
    const bus = world.connect();
    await bus.subscribe(ordered, 'billing', () => undefined);
    const outcomes = await Promise.allSettled([bus.publish(ordered, { id: 1 }), bus.publish(viewed, {})]);
    expect(outcomes).toMatchObject([{ reason: UNAVAILABLE }, { status: 'fulfilled' }]);
    expect(bus.isReady()).toBe(false);
    const complaint = { message: 'Cannot consume', reason: expect.stringContaining(BILLING) };
    expect(world.logger.lines).toContainEqual(expect.objectContaining(complaint));

    await deleteQueue(BILLING);
    await untilReady(bus);
  });
});
