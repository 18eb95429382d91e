import { brokerUrl, describeWithBroker, eventually } from '@warren/testing';
import { replayDeadLetters } from '../index.ts';
import { useRabbit } from '../test-support/drivers.ts';
import { failure, ordered, recorder } from '../test-support/fixtures.ts';

const BILLING = 'events.billing.order.placed.v1';

describeWithBroker('events on RabbitMQ', () => {
  const world = useRabbit([20, 300]);
  const untilDead = (count) => eventually(async () => expect(await world.deadLetters()).toHaveLength(count));

  it('wait in a quorum queue for a group that has never been up', async () => {
    const publisher = world.connect();
    await publisher.publish(ordered, { id: 1 });
    await publisher.close();
    // The broker accepts a second declaration only with the same settings.
    await world.raw.assertQueue(`${world.namespace}.${BILLING}`, {
      deadLetterExchange: `${world.namespace}.dead`,
      deadLetterRoutingKey: `${world.namespace}.${BILLING}`,
      overflow: 'reject-publish',
      arguments: { 'x-queue-type': 'quorum', 'x-dead-letter-strategy': 'at-least-once', 'x-delivery-limit': 50 },
    });

    const { seen, handler } = recorder();
    await world.connect().subscribe(ordered, 'billing', handler);
    await eventually(() => expect(seen).toEqual([{ id: 1 }]));
  });

  it('are gone from the queue once handled', async () => {
    const [bus, { seen, handler }] = [world.connect(), recorder()];
    await bus.subscribe(ordered, 'billing', handler);
    await Promise.all(Array.from({ length: 200 }, (_, id) => bus.publish(ordered, { id })));
    await eventually(() => expect(seen).toHaveLength(200));
    await bus.close();
    expect(await world.raw.get(`${world.namespace}.${BILLING}`)).toBe(false);
  });

  it('back off without holding up the next, and end as dead letters', async () => {
    const attempts = [];
    const bus = world.connect();
    const handler = ({ id }) => {
      attempts.push({ id, at: Date.now() });
      if (id === 1) throw new Error('No such customer');
    };
    await Promise.all([1, 2].map((id) => bus.publish(ordered, { id }, { messageId: `m${id}`, requestId: 'r1' })));
    await bus.subscribe(ordered, 'billing', handler, { concurrency: 1 });
    await untilDead(1);

    expect(attempts.map(({ id }) => id)).toEqual([1, 2, 1, 1]);
    expect(attempts[3].at - attempts[2].at).toBeGreaterThanOrEqual(290);
    expect(await world.deadLetters()).toMatchObject([
      {
        body: '{"id":1}',
        reason: 'Failed 3 times: No such customer',
        queue: `${world.namespace}.${BILLING}`,
        properties: { messageId: 'm1', deliveryMode: 2, headers: { 'request-id': 'r1' } },
      },
    ]);
  });

  it('outlast an outage of any length, and keep the retries that they had left', async () => {
    // More than the broker's delivery limit, too.
    const outage = Array.from({ length: 60 }, (_, index) => (index % 2 ? 'Timeout' : 'Unavailable'));
    const codes = ['Bug', ...outage, 'Bug', 'Bug', 'Unreached'];
    const bus = world.connect();
    await bus.subscribe(ordered, 'billing', () => Promise.reject(failure(codes.shift())));
    await bus.publish(ordered, { id: 1 });
    await untilDead(1);
    expect(codes).toEqual(['Unreached']);
  });

  it('are dead-lettered when every consumer dies on them, and can be replayed', async () => {
    const bus = world.connect();
    await bus.publish(ordered, { id: 1 });
    for (let deaths = 0; deaths <= 50; deaths++) await world.takeAndDie(BILLING);
    await untilDead(1);

    const { seen, handler } = recorder();
    await bus.subscribe(ordered, 'billing', handler);
    expect(await replayDeadLetters(brokerUrl(), world.namespace)).toEqual({ replayed: 1, kept: 0 });
    await eventually(() => expect(seen).toEqual([{ id: 1 }]));
  });

  it('are replayed to the group that failed alone, with fresh retries', async () => {
    let attempts = 0;
    const [bus, shipping] = [world.connect(), recorder()];
    await bus.subscribe(ordered, 'shipping', shipping.handler);
    await bus.subscribe(ordered, 'billing', () => (++attempts < 5 ? Promise.reject(new Error('Bug')) : undefined));
    await bus.publish(ordered, { id: 1 });
    await untilDead(1);
    await eventually(async () => expect((await replayDeadLetters(brokerUrl(), world.namespace)).replayed).toBe(1));
    await eventually(() => expect(attempts).toBe(5));
    expect([shipping.seen, await world.deadLetters()]).toEqual([[{ id: 1 }], []]);
  });

  it('stay dead letters when their queue is gone', async () => {
    const bus = world.connect();
    await bus.subscribe(ordered, 'billing', () => undefined);
    await bus.publishEncoded(ordered, 'nonsense');
    await untilDead(1);
    await bus.close();
    await world.raw.deleteQueue(`${world.namespace}.${BILLING}`);
    expect(await replayDeadLetters(brokerUrl(), world.namespace)).toEqual({ replayed: 0, kept: 1 });
    await untilDead(1);
  });
});
