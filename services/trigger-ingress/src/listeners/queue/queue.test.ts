import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect as dial, createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { brokerUrl, describeWithBroker, eventually } from '@warren/testing';
import { createCertificate } from '@warren/testing/peers/certificate';
import { connect } from 'amqplib';
import { usePlatform } from '../../test-support/platform.ts';
import { afterTest, deployListener } from '../test-support/listeners.ts';

// What leaves queues of Warren's making on a broker is tested in e2e/src/queues, which has a broker of its own.
describeWithBroker('the queue trigger', () => {
  // The guard allows the name `broker.test`, which leads to loopback, and no other name.
  const platform = usePlatform({ replicas: 0 });
  let peer, channel, queue;
  beforeAll(async () => {
    const resolver = async () => [{ address: '127.0.0.1', family: 4 }];
    const env = { WARREN_EGRESS_ALLOW: 'broker.test' };
    await Promise.all([0, 1].map(() => platform.addReplica({ env, resolver })));
    peer = await connect(brokerUrl());
    channel = await peer.createConfirmChannel();
  });
  beforeEach(async () => {
    const name = (queue = `test-${randomUUID()}`);
    await channel.assertQueue(name, { expires: 600_000 });
    afterTest(() => channel.deleteQueue(name));
  });
  afterAll(() => peer.close());

  /** The broker, by way of a server that can lose what the trigger sends, and drop its connections. */
  async function relay(server = createServer(), event = 'connection') {
    const url = new URL(brokerUrl());
    const target = { host: url.hostname, port: Number(url.port || 5672) };
    const sockets = new Set();
    const state = { isDeaf: false, isDown: false, sockets, drop: () => sockets.forEach((socket) => socket.destroy()) };
    server.on(event, (socket) => {
      if (state.isDown) return socket.destroy();
      const upstream = dial(target).on('error', () => undefined);
      sockets.add(socket.on('error', () => undefined));
      socket.on('data', (chunk) => state.isDeaf || upstream.write(chunk));
      socket.on('close', () => (sockets.delete(socket), upstream.destroy()));
      upstream.pipe(socket);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    afterTest(() => server.close());
    url.host = `broker.test:${server.address().port}`;
    return Object.assign(state, { url: url.href });
  }

  async function start(settings = {}) {
    const line = await relay();
    const trigger = await deployListener(platform, 'queue', { url: line.url, queue, declare: false, ...settings });
    await trigger.expectHealth('healthy');
    const bodies = async () => (await trigger.outputs()).map(({ body }) => body).sort();
    const expectBodies = (expected) => eventually(async () => expect(await bodies()).toEqual(expected));
    /** Stores `count` messages without the broker hearing of it, and breaks the connection. */
    async function loseAcknowledgements(count, sending) {
      line.isDeaf = true;
      await sending();
      await eventually(async () => expect(await bodies()).toHaveLength(count));
      line.drop();
      line.isDeaf = false;
    }
    return { ...trigger, line, expectBodies, loseAcknowledgements };
  }

  async function send(...messages) {
    for (const [body, options] of messages.map((each) => [each].flat())) {
      channel.sendToQueue(queue, Buffer.from(body), options);
    }
    await channel.waitForConfirms();
  }

  const expectQueue = (state) => eventually(async () => expect(await channel.checkQueue(queue)).toMatchObject(state));
  const duplicatesOf = async ({ id }) => (await platform.deliveries(id, { outcome: 'duplicate' })).length;

  it('starts a run with all that a message brings, on one replica, and acknowledges it', async () => {
    const trigger = await start({ exchange: 'amq.topic', routingKey: [`${queue}.*`, 'unused'] });
    const properties = {
      messageId: 'm1',
      correlationId: 'c1',
      replyTo: 'answers',
      priority: 2,
      timestamp: 1_700_000_000,
    };
    const options = { ...properties, contentType: 'application/json', headers: { Tenant: 'é' } };
    channel.publish('amq.topic', `${queue}.placed`, Buffer.from('{"id":9007199254740993}'), options);
    await trigger.expectBodies([{ id: 9007199254740993n }]);
    expect(await trigger.outputs()).toEqual([
      {
        ...options,
        ...{
          body: { id: 9007199254740993n },
          format: 'json',
          queue,
          exchange: 'amq.topic',
          routingKey: `${queue}.placed`,
        },
        ...{ contentEncoding: null, type: null, appId: null, redelivered: false, receivedAt: expect.any(String) },
      },
    ]);
    await expectQueue({ consumerCount: 1 });
    await platform.setState(trigger.id, 'disabled');
    await eventually(() => expect(trigger.line.sockets.size).toBe(0));
    await expectQueue({ consumerCount: 0, messageCount: 0 });
  });

  it('binds by headers', async () => {
    const trigger = await start({ exchange: 'amq.headers', matchHeaders: { a: queue, b: queue }, match: 'any' });
    channel.publish('amq.headers', '', Buffer.from('no'), { headers: { a: 'other' } });
    channel.publish('amq.headers', '', Buffer.from('yes'), { headers: { b: queue } });
    await trigger.expectBodies(['yes']);
    expect(await trigger.outputs()).toMatchObject([{ exchange: 'amq.headers', headers: { b: queue } }]);
  });

  it('skips only a message whose id and body it has had', async () => {
    const trigger = await start();
    const withId = (body, messageId) => [body, { messageId }];
    await send(withId('a', '1'), withId('a', '1'), withId('other', '1'), withId('a', '2'), 'tick', 'tick');
    await trigger.expectBodies(['a', 'a', 'other', 'tick', 'tick']);
    await eventually(async () => expect(await duplicatesOf(trigger)).toBe(1));
  });

  it('starts a run for every message with `deduplicate: false`', async () => {
    const trigger = await start({ deduplicate: false });
    await send(['a', { messageId: '1' }], ['a', { messageId: '1' }]);
    await trigger.expectBodies(['a', 'a']);
    expect(await duplicatesOf(trigger)).toBe(0);
  });

  it('takes no more than its prefetch, and adds no run for what it had stored and comes again', async () => {
    const trigger = await start({ prefetch: 3 });
    await trigger.loseAcknowledgements(3, async () => {
      await send(...[...'abcde'].map((body) => [body, { messageId: body }]));
      await expectQueue({ messageCount: 2 });
    });
    await trigger.expectBodies(['a', 'b', 'c', 'd', 'e']);
    await eventually(async () => expect(await duplicatesOf(trigger)).toBe(3));
  });

  it('takes no message without an id for a repeat, though it looks the same and is marked as redelivered', async () => {
    const trigger = await start();
    await send('tick');
    await trigger.expectBodies(['tick']);
    await platform.setState(trigger.id, 'disabled');
    await eventually(() => expect(trigger.line.sockets.size).toBe(0));
    await send('tick');
    await channel.get(queue);
    await channel.recover();
    await trigger.redeploy({});
    await trigger.expectBodies(['tick', 'tick']);
    expect((await trigger.outputs()).filter(({ redelivered }) => redelivered)).toHaveLength(1);
  });

  it('makes a queue that a sender can then declare in the usual way', async () => {
    for (const options of [{}, { maxPriority: 5 }]) {
      const name = `test-${randomUUID()}`;
      afterTest(() => channel.deleteQueue(name));
      await start({ queue: name, declare: true, ...options });
      expect(await channel.assertQueue(name, { durable: true, ...options })).toMatchObject({ consumerCount: 1 });
    }
  });

  it('is failing while its connection or its queue is gone, and then goes on', async () => {
    const trigger = await start();
    trigger.line.isDown = true;
    trigger.line.drop();
    await trigger.expectHealth('failing', /^The connection to RabbitMQ failed/);
    await send('waited');
    trigger.line.isDown = false;
    await trigger.expectBodies(['waited']);
    await trigger.expectHealth('healthy');

    await channel.deleteQueue(queue);
    await trigger.expectHealth('failing', `There is no queue ${queue}, and \`declare\` is off.`);
    await channel.assertQueue(queue);
    await trigger.expectHealth('healthy');
    expect(await channel.checkQueue(queue)).toMatchObject({ consumerCount: 1 });
  });

  it('leaves messages in the queue while it is disabled, and knows their ids after a deployment', async () => {
    const trigger = await start();
    await send(['a', { messageId: '1' }]);
    await trigger.expectBodies(['a']);
    await platform.setState(trigger.id, 'disabled');
    await eventually(() => expect(trigger.line.sockets.size).toBe(0));
    await send(['a', { messageId: '1' }], ['b', { messageId: '2' }]);
    await expectQueue({ messageCount: 2, consumerCount: 0 });
    await trigger.redeploy({ prefetch: 1 });
    await trigger.expectBodies(['a', 'b']);
  });

  it('follows its secret, and never shows the password', async () => {
    const { url } = await relay();
    platform.changeConfig(() => (platform.secrets.BROKER = url));
    const trigger = await start({ url: '{{ secrets.BROKER }}' });
    const password = 'a-wrong-password';
    platform.changeConfig(() => (platform.secrets.BROKER = Object.assign(new URL(url), { password }).href));
    await trigger.expectHealth('failing', 'RabbitMQ refused the user or the password.');
    await expectQueue({ consumerCount: 0 });
    platform.changeConfig(() => (platform.secrets.BROKER = url));
    await trigger.expectHealth('healthy');
    expect(await platform.writtenText()).not.toContain(password);
  });

  it('follows its add-on, whose host passes the guard only if Warren provisioned it', async () => {
    const line = await relay();
    const connectionString = line.url.replace('broker.test', '127.0.0.1');
    const addon = { id: 'addon-0123456789ab', label: 'Q', type: 'rabbitmq', setAt: new Date().toISOString() };
    const server = { connectionString, host: '127.0.0.1', port: 1, username: '', password: '' };
    const set = (changes) => platform.changeConfig(() => (platform.addons.Q = { ...addon, ...server, ...changes }));

    const trigger = await deployListener(platform, 'queue', { addon: 'Q', queue, declare: false });
    await trigger.expectHealth('failing', 'There is no add-on with the id or label Q.');
    set({ origin: 'registered' });
    await trigger.expectHealth('failing', /WARREN_EGRESS_ALLOW/);
    expect(line.sockets.size).toBe(0);
    set({ origin: 'provisioned' });
    await trigger.expectHealth('healthy');
  });

  it('checks the certificate of a TLS broker', async () => {
    const certificate = await createCertificate('broker.test');
    const url = (await relay(createTlsServer(certificate), 'secureConnection')).url.replace('amqp:', 'amqps:');
    const trigger = await deployListener(platform, 'queue', { url, queue, declare: false });
    await trigger.expectHealth('failing', /^TLS with RabbitMQ failed: self-signed certificate/);
    await trigger.redeploy({ ca: certificate.cert });
    await trigger.expectHealth('healthy');
    expect(await channel.checkQueue(queue)).toMatchObject({ consumerCount: 1 });
  });
});
