import { brokerUrl, describeWithBroker, eventually } from '@warren/testing';
import { connectAmqp, deleteNamespace } from '../index.ts';
import { useRabbit } from '../test-support/drivers.ts';
import { add, changed, echo, gate, ordered, recorder, unlock } from '../test-support/fixtures.ts';
import { Topology } from './topology.ts';

it('uses the exchanges warren.rpc and warren.events by default', () => {
  expect(new Topology({}).exchanges).toMatchObject({ rpc: 'warren.rpc', events: 'warren.events' });
});

it('refuses a faulty address without quoting it, and a faulty namespace', () => {
  const error = new TypeError('The address of RabbitMQ must look like amqp://user:password@host');
  expect(() => connectAmqp('amqp://user:hunter2@')).toThrow(error);
  expect(() => connectAmqp('http://127.0.0.1')).toThrow(error);
  expect(() => connectAmqp('amqp://127.0.0.1', { namespace: 'a.b' })).toThrow(/namespace/);
});

describeWithBroker('a plain AMQP client', () => {
  const world = useRabbit();

  async function inbox(exchange?, routingKey?) {
    const { queue } = await world.raw.assertQueue('', { exclusive: true, durable: false });
    if (exchange) await world.raw.bindQueue(queue, `${world.namespace}.${exchange}`, routingKey);
    const { seen, handler } = recorder();
    await world.raw.consume(queue, handler, { noAck: true });
    const next = async () => {
      await eventually(() => expect(seen).not.toEqual([]));
      return seen.shift();
    };
    return { queue, next };
  }

  const send = (exchange, { routingKey }, body, properties = {}) =>
    world.raw.publish(`${world.namespace}.${exchange}`, routingKey, Buffer.from(body), properties);

  it('calls with reply_to and correlation_id, whatever it sent before', async () => {
    await world.connect().handle(add, ({ a, b }) => a + b, { concurrency: 1 });
    const replies = await inbox();
    const ask = async (body) => {
      send('rpc', add, body, { replyTo: replies.queue, correlationId: 'c1' });
      const { content, properties } = await replies.next();
      expect(properties).toMatchObject({ correlationId: 'c1', contentType: 'application/json' });
      return JSON.parse(content);
    };
    const refusal = (cause) => ({
      ok: false,
      error: { code: 'InvalidInput', message: expect.stringContaining(cause) },
    });

    send('rpc', add, '{"a":1}', { replyTo: `${world.namespace}.gone` });
    expect(await ask('a=1')).toMatchObject(refusal('Not JSON'));
    expect(await ask('')).toMatchObject(refusal('Not JSON'));
    expect(await ask([0x22, 0xff, 0x22])).toMatchObject(refusal('Not UTF-8'));
    expect(await ask('[]')).toMatchObject(refusal('expected object'));
    expect(await ask('['.repeat(100_000) + ']'.repeat(100_000))).toMatchObject({ ok: false });
    expect(await ask('{"a":1,"b":2}')).toEqual({ ok: true, value: 3 });
  });

  it('serves a call, which is transient and expires with its caller', async () => {
    await world.raw.assertExchange(`${world.namespace}.rpc`, 'direct');
    const requests = await inbox('rpc', unlock.routingKey);
    const call = world.connect().call(unlock, { password: 'p' }, { timeoutMs: 9000, requestId: 'r1' });
    const { content, properties } = await requests.next();
    const { replyTo, correlationId, deliveryMode, expiration, headers } = properties;
    world.raw.sendToQueue(replyTo, Buffer.from('{"ok":true,"value":"open"}'), { correlationId });

    expect(await call).toBe('open');
    expect([String(content), deliveryMode, headers]).toEqual(['{"password":"p"}', undefined, { 'request-id': 'r1' }]);
    expect(Number(expiration)).toBeLessThanOrEqual(9000);
  });

  it('gets a reply over 15 MiB in numbered parts', async () => {
    await world.connect().handle(echo, () => 'x'.repeat(16 * 2 ** 20));
    const replies = await inbox();
    send('rpc', echo, 'null', { replyTo: replies.queue });
    const [first, second] = [await replies.next(), await replies.next()];
    expect([first.properties.headers, second.properties.headers]).toEqual([1, 2].map((part) => ({ part, parts: 2 })));
    expect(first.content.length).toBe(15 * 2 ** 20);
  });

  it('finds an invalid request without reply_to among the dead letters, unless it is confidential', async () => {
    const server = world.connect();
    await server.handle(unlock, () => 'open');
    await server.handle(add, () => 0);
    send('rpc', unlock, 'hunter2');
    await eventually(() => expect(world.logger.lines).toMatchObject([{ message: 'Dropped an invalid request' }]));
    send('rpc', add, 'a=1');
    await eventually(async () =>
      expect(await world.deadLetters()).toMatchObject([{ body: 'a=1', reason: 'Not JSON' }]),
    );
    expect(JSON.stringify(world.logger.lines)).not.toContain('hunter2');
  });

  it('never finds a confidential request waiting in the broker, and is turned away from a full backlog', async () => {
    const busy = gate('open');
    await world.connect().handle(unlock, busy.handler, { concurrency: 1 });
    for (let sent = 0; sent < 10_001; sent++) send('rpc', unlock, '{"password":"p"}');
    const replies = await inbox();
    send('rpc', unlock, '{"password":"p"}', { replyTo: replies.queue });
    try {
      expect(JSON.parse((await replies.next()).content)).toMatchObject({ error: { code: 'Unavailable' } });
      expect(await world.inspect('rpc.vault.unlock.v1')).toMatchObject({ messageCount: 0 });
    } finally {
      busy.open();
    }
  });

  it('subscribes to persistent events by pattern', async () => {
    await world.raw.assertExchange(`${world.namespace}.events`, 'topic');
    const events = await inbox('events', 'order.#');
    await world.connect().publish(ordered, { id: 1 }, { messageId: 'm1', requestId: 'r'.repeat(200_000) });
    const { content, properties } = await events.next();
    expect(String(content)).toBe('{"id":1}');
    expect(properties).toMatchObject({ deliveryMode: 2, messageId: 'm1', headers: { 'request-id': 'r'.repeat(500) } });
  });

  it('publishes events with properties of its own, which survive a retry', async () => {
    const seen = [];
    await world.connect().subscribe(ordered, 'billing', (event, context) => {
      if (seen.push({ event, context }) === 1) throw new Error('Deadlock');
    });
    send('events', ordered, '{"id":1}', { headers: { failures: 'many', 'request-id': 7 }, expiration: 60_000 });
    await eventually(() => expect(seen).toEqual(Array(2).fill({ event: { id: 1 }, context: {} })));
  });

  it('sees nothing of another namespace, and nothing of a deleted one', async () => {
    const bus = world.connect();
    await bus.handle(add, () => 0);
    await bus.listen(changed, () => undefined);
    await bus.publish(ordered, { id: 1 });
    const namespace = `${world.namespace}-other`;
    await expect(world.connect({ namespace }).call(add, { a: 1 })).rejects.toMatchObject({ code: 'Unavailable' });
    await deleteNamespace(brokerUrl(), namespace);

    const queues = () => Promise.all(['rpc.maths.add.v1', 'events.billing.order.placed.v1', 'dead'].map(world.inspect));
    expect(await queues()).not.toContain(undefined);
    await bus.close();
    await deleteNamespace(brokerUrl(), world.namespace, { events: [ordered] });
    await eventually(async () => expect(await queues()).toEqual([undefined, undefined, undefined]));
  });
});
