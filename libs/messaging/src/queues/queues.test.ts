import { brokerUrl, describeWithBroker, eventually, startTcpProxy } from '@warren/testing';
import { z } from 'zod';
import { bytes, defineExchange, defineQueue, PermanentFailure, purgeDeadLetters, replayDeadLetters } from '../index.ts';
import { gate, recorder } from '../test-support/fixtures.ts';
import { range, expectSeen, useQueues } from '../test-support/queues.ts';
import { stepsOf } from './delays.ts';

const payload = z.any();
const topic = defineExchange({ name: 'logs', type: 'topic', payload });

it.each([
  [{ name: '' }, 'name'],
  [{ name: 'é'.repeat(128) }, '255 bytes'],
  [{ name: 'a\nb' }, 'control characters'],
  [{ name: 'amq.mine' }, 'existing'],
  [{ payload: undefined }, 'zod schema'],
  [{ ttl: 5 }, 'ttl'],
  [{ maxPriority: 256 }, 'maxPriority'],
  [{ existing: true, ttlMs: 5 }, 'Whoever declares'],
  [{ bindings: [{ exchange: topic }] }, 'bindings[0].key'],
  [{ bindings: [{ exchange: topic, key: '#', headers: { a: 1 } }] }, 'bindings[0].headers'],
])('refuses a queue with %j', (settings, cause) => {
  expect(() => defineQueue({ name: 'work', payload, ...settings })).toThrow(cause);
});

it.each([1, 100, 101, 12_345, 86_400_000, 365 * 86_400_000])('waits at least %d ms, and under a tick more', (ms) => {
  const total = stepsOf(ms).reduce((sum, step) => sum + step);
  expect(total).toBe(Math.ceil(ms / 100) * 100);
});

describeWithBroker('queues', () => {
  const world = useQueues();
  const expectFailure = (sending, code, cause = '') =>
    expect(sending).rejects.toMatchObject({ code, message: expect.stringContaining(cause) });

  it('share work between consumers, each of which holds no more than its concurrency', async () => {
    const [work, bus, slow, quick] = [world.queue('work'), world.connect(), gate(), recorder()];
    await Promise.all(range(0, 10).map((n) => bus.send(work, n)));
    await bus.consume(work, slow.handler, { concurrency: 2 });
    await expectSeen(slow.entered, [0, 1]);
    await world.connect().consume(work, quick.handler);
    await expectSeen(quick.seen, range(2, 10));
    slow.open();
  });

  it('are fed by fanout, direct, topic and headers exchanges', async () => {
    const bus = world.connect();
    const [fanout, direct, topic, headers] = ['fanout', 'direct', 'topic', 'headers'].map((type) =>
      world.exchange(type, { type }),
    );
    const wanted = { format: 'pdf', pages: 2 };
    const [one, two] = [recorder(), recorder()];
    const bindings = (key, pattern, match) => [
      { exchange: fanout },
      { exchange: direct, key },
      { exchange: topic, key: pattern },
      { exchange: headers, headers: wanted, match },
    ];
    await bus.consume(world.queue('one', { bindings: bindings('red', 'user.*', 'all') }), one.handler);
    await bus.consume(world.queue('two', { bindings: bindings('blue', '#.error', 'any') }), two.handler);

    await bus.send(direct, 'red', { routingKey: 'red' });
    await bus.send(topic, 'login', { routingKey: 'user.login' });
    await bus.send(topic, 'error', { routingKey: 'user.login.error' });
    await bus.send(headers, 'both', { headers: wanted });
    await bus.send(headers, 'half', { headers: { format: 'pdf' } });
    await bus.send(fanout, 'all');
    await expectSeen(one.seen, ['red', 'login', 'both', 'all']);
    await expectSeen(two.seen, ['error', 'both', 'half', 'all']);

    const sends = await Promise.allSettled(
      ['red', 'green', 'blue'].map((routingKey) => bus.send(direct, 0, { routingKey })),
    );
    expect(sends.map(({ reason }) => reason?.code)).toEqual([undefined, 'Unroutable', undefined]);
  });

  it('give out the highest priority first, and dead-letter what expires', async () => {
    const [bus, { seen, handler }] = [world.connect(), recorder()];
    const urgent = world.queue('urgent', { maxPriority: 9 });
    await bus.send(urgent, 'stale', { priority: 9, ttlMs: 1 });
    await bus.send(world.queue('brief', { ttlMs: 1 }), 'old');
    const letters = await world.untilDead(2);
    expect(letters.map(({ reason }) => reason)).toEqual(Array(2).fill('It expired in its queue'));
    for (const priority of [1, 9, 0, 5]) await bus.send(urgent, priority, { priority });
    await bus.consume(urgent, handler, { concurrency: 1 });
    await expectSeen(seen, [9, 5, 1, 0]);
  });

  it('deliver a short delay before a longer one that was sent first, and never early', async () => {
    const [bus, arrivals] = [world.connect(), []];
    const exchange = world.exchange('topic', { type: 'topic' });
    const work = world.queue('work', { bindings: [{ exchange, key: 'due.*' }] });
    await bus.consume(work, ({ due }, context) => arrivals.push({ isEarly: Date.now() < due, ...context }));
    const later = (target, delayMs, options = {}) =>
      bus.send(target, { due: Date.now() + delayMs }, { delayMs, ...options });

    await later(work, 2 ** 28 * 100);
    // More than a step holds while it finds them no queue.
    await Promise.all(range(0, 40).map(() => later(exchange, 100, { routingKey: 'nobody' })));
    await later(work, 1700, { messageId: 'long' });
    await later(exchange, 50, { messageId: 'short', routingKey: 'due.soon', headers: { a: 1 } });
    await eventually(() => expect(arrivals).toHaveLength(2));
    expect(arrivals).toMatchObject([
      { messageId: 'short', isEarly: false, exchange: exchange.name, routingKey: 'due.soon' },
      { messageId: 'long', isEarly: false, exchange: '', routingKey: work.name },
    ]);
    expect(arrivals.map(({ headers }) => headers)).toEqual([{ a: 1 }, {}]);
    expect(await world.inspect(`delay.${2 ** 28 * 100}ms`)).toMatchObject({ messageCount: 1 });
  });

  it('keep a delayed message whose queue was deleted meanwhile', async () => {
    const [bus, work] = [world.connect(), world.queue('work')];
    await bus.send(work, 'late', { delayMs: 800 });
    await world.raw.deleteQueue(work.name);
    expect(await world.untilDead(1)).toMatchObject([{ queue: work.name, reason: expect.stringContaining('deleted') }]);
    await bus.send(work, 'declares it again');
    expect(await replayDeadLetters(brokerUrl(), world.namespace)).toEqual({ replayed: 1, kept: 0 });
  });

  it('dead-letter poison without holding up the rest, and replay it as it was sent', async () => {
    const [bus, attempts] = [world.connect(), []];
    const exchange = world.exchange('direct', { type: 'direct' });
    const work = world.queue('work', {
      payload: z.string(),
      retryDelaysMs: [20, 50],
      bindings: [{ exchange, key: 'k' }],
    });
    const sent = {
      routingKey: 'k',
      correlationId: 'c',
      replyTo: 'r',
      headers: { reason: 'mine', failures: 9, nested: { list: [1, 'é', null] } },
    };
    await bus.declare(work);
    for (const body of ['poison', 7, 'hopeless', 'good'])
      await bus.send(exchange, body, { ...sent, messageId: `${body}` });
    let isFixed = false;
    const handler = (body, context) => {
      attempts.push({ body, ...context });
      if (body === 'hopeless') throw new PermanentFailure('No such customer');
      if (body === 'poison' && !isFixed) throw new Error('Bug');
    };
    await bus.consume(work, handler, { concurrency: 1 });

    expect(await world.untilDead(3)).toMatchObject([
      { queue: work.name, reason: expect.stringContaining('expected string') },
      { reason: 'No such customer' },
      { reason: 'Failed 3 times: Bug', ...sent },
    ]);
    isFixed = true;
    expect(await replayDeadLetters(brokerUrl(), world.namespace, { messageId: 'poison' })).toEqual({
      replayed: 1,
      kept: 0,
    });
    await eventually(() => expect(attempts).toHaveLength(6));
    expect(attempts.map(({ body, attempt }) => `${body} ${attempt}`).join()).toBe(
      'poison 1,hopeless 1,good 1,poison 2,poison 3,poison 1',
    );
    expect(attempts).toMatchObject(Array(6).fill({ ...sent, exchange: exchange.name }));
    expect(attempts.at(-1).headers).toEqual(sent.headers);
    expect(await purgeDeadLetters(brokerUrl(), world.namespace, { queue: 'other' })).toEqual({ purged: 0 });
    expect(await purgeDeadLetters(brokerUrl(), world.namespace)).toEqual({ purged: 2 });
    await world.untilDead(0);
  });

  it('set aside a message whose consumer was lost, and dead-letter one that keeps killing them', async () => {
    const [bus, seen] = [world.connect(), []];
    const work = world.queue('work', { maxPriority: 1 });
    await bus.send(work, 'bystander');
    world.raw.sendToQueue(work.name, Buffer.from('"killer"'), { headers: { 'warren-losses': 11 } });
    await world.raw.waitForConfirms();
    await world.raw.get(work.name);
    await world.raw.get(work.name);
    await world.raw.close();
    await bus.consume(work, (body, { redelivered }) => seen.push([body, redelivered]));
    expect(await world.untilDead(1)).toMatchObject([{ reason: 'Its consumer was lost 12 times' }]);
    await expectSeen(seen, [['bystander', true]]);
  });

  it("carry any bytes through someone else's queue, even with headers that cannot be sent again", async () => {
    const [bus, { seen, handler }] = [world.connect(), recorder()];
    const theirs = world.queue('theirs', { payload: bytes, existing: true, retryDelaysMs: [] });
    await expectFailure(bus.send(theirs, Buffer.from('a')), 'Unroutable', theirs.name);
    await world.raw.assertQueue(theirs.name, { maxLength: 10 });
    await bus.send(theirs, new Uint8Array([0xff, 0]));
    const headers = { kept: true, large: 'x'.repeat(64_000), when: { '!': 'timestamp', value: 5 } };
    world.raw.sendToQueue(theirs.name, Buffer.alloc(0), {
      headers,
      expiration: 60_000,
      userId: new URL(brokerUrl()).username,
    });
    await bus.consume(theirs, (body) => (body.length > 0 ? handler(body) : Promise.reject(new Error('Empty'))));
    await expectSeen(seen, [Buffer.from([0xff, 0])]);
    const [letter] = await world.untilDead(1);
    expect([letter.reason, letter.headers]).toEqual(['Failed once: Empty', { kept: true, when: headers.when }]);
  });

  it('say why a message was not sent, and go on sending', async () => {
    const [bus, work] = [world.connect(), world.queue('work', { payload: z.number() })];
    await expectFailure(bus.send(work, 'one'), 'InvalidInput', 'expected number');
    for (const [options, cause] of [
      [{ priority: 1 }, 'maxPriority is not set'],
      [{ routingKey: 'k' }, 'Only for an exchange'],
      [{ delayMs: 1, ttlMs: 1 }, 'ttlMs'],
      [{ delayMs: -1 }, 'delayMs'],
      [{ messageId: 'm'.repeat(256) }, '255 bytes'],
      [{ headers: { CC: ['other'] } }, 'Reserved'],
      [{ headers: { at: new Date() } }, 'cannot carry'],
      [{ headers: { large: 'x'.repeat(40_000) } }, '32 KiB'],
    ]) {
      await expectFailure(bus.send(work, 1, options), 'InvalidInput', cause);
    }
    await expectFailure(bus.send({ ...work, payload: bytes }, Buffer.alloc(15 * 2 ** 20 + 1)), 'TooLarge');
    await expectFailure(bus.send(world.exchange('absent', { existing: true }), 1), 'Refused', 'no exchange');
    const internal = world.exchange('internal', { existing: true });
    await world.raw.assertExchange(internal.name, 'fanout', { internal: true });
    await expectFailure(bus.send(internal, 1), 'Refused', 'ACCESS_REFUSED');
    await bus.send(work, 1);
    await expectFailure(bus.send({ ...work, ttlMs: 5 }, 1), 'Refused', 'x-message-ttl');
  });

  it('never look healthy without their queue or their broker, and recover', async () => {
    const proxy = await startTcpProxy(brokerUrl());
    const [bus, told] = [world.connect({ url: proxy.url }), []];
    const theirs = world.queue('theirs', { existing: true });
    const subscription = await bus.consume(theirs, () => undefined, { onHealth: (health) => told.push(health) });
    const until = (ok) => eventually(() => expect([subscription.health.ok, told.at(-1).ok]).toEqual([ok, ok]));
    expect(told).toEqual([{ ok: false, problem: expect.stringMatching(/^NOT_FOUND - no queue/) }]);
    await world.raw.assertQueue(theirs.name);
    await until(true);
    proxy.cut();
    await until(false);
    proxy.restore();
    await until(true);
    await world.raw.deleteQueue(theirs.name);
    await until(false);
    expect(bus.isReady()).toBe(false);
    await subscription.stop();
    await eventually(() => expect(bus.isReady()).toBe(true));
    await bus.close();
    await proxy.close();
  });
});
