import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect as dial, createServer } from 'node:net';
import { Readable } from 'node:stream';
import { createServer as createTlsServer } from 'node:tls';
import { Refusal } from '@warren/contracts';
import { brokerUrl, describeWithBroker, eventually, startTcpProxy } from '@warren/testing';
import { createCertificate } from '@warren/testing/peers/certificate';
import { connect } from 'amqplib';
import { addonAt, failureOf, guardFor, perform } from '../test-support/perform.ts';
import { rabbitmqNode } from './rabbitmq.ts';

// What leaves queues of Warren's making on a broker is tested in e2e/src/queues, which has a broker of its own.

it.each([
  [{ body: 1 }, 'queue'],
  [{ exchange: '', body: 1 }, 'queue'],
  [{ queue: 'a' }, 'body'],
  [{ queue: 'a', body: 1, file: 'b' }, 'body'],
  [{ queue: 'a', exchange: 'b', body: 1 }, 'exchange'],
  [{ queue: 'a', routingKey: 'b', body: 1 }, 'routingKey'],
  [{ queue: 'a', body: 1, url: 'b', addon: 'c' }, 'addon'],
  [{ queue: 'a', body: 1, delayMs: 1, ttlMs: 1 }, 'delayMs'],
  [{ exchange: 'a', body: 1, declare: true }, 'exchangeType'],
])('refuses %j at deployment', (written, setting) => {
  expect(rabbitmqNode.check(written).map(({ path }) => path)).toEqual([[setting]]);
});

describeWithBroker('the rabbitmq node', () => {
  let peer, channel, queue, exchange;
  const cleanups = [];
  beforeAll(async () => {
    peer = await connect(brokerUrl());
    channel = await peer.createChannel();
  });
  beforeEach(async () => {
    queue = await newQueue({ maxPriority: 5 });
    exchange = `test-${randomUUID()}`;
    await channel.assertExchange(exchange, 'topic', { durable: false });
  });
  afterEach(async () => {
    await rabbitmqNode.close();
    await channel.deleteExchange(exchange);
    for (const cleanup of cleanups.splice(0)) await cleanup();
  });
  afterAll(() => peer.close());

  const newQueue = async (options) => (await channel.assertQueue('', { exclusive: true, ...options })).queue;
  const publish = (settings, context?) => perform(rabbitmqNode, { url: brokerUrl(), ...settings }, context);
  const send = (settings, context?) => publish({ queue, body: 'Hello', ...settings }, context);
  const next = () => channel.get(queue, { noAck: true });
  const changed = (parts) => Object.assign(new URL(brokerUrl()), parts).href;

  /** The broker, by way of `server`. */
  async function relay(server, event, parts = {}) {
    const { hostname: host, port } = new URL(brokerUrl());
    const sockets = [];
    server.on(event, (socket) => {
      const upstream = dial({ host, port: Number(port || 5672) }).on('error', () => undefined);
      sockets.push(socket.on('error', () => upstream.destroy()));
      socket.pipe(upstream).pipe(socket);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    cleanups.push(() => server.close());
    return { sockets, url: changed({ host: `localhost:${server.address().port}`, ...parts }) };
  }

  it('sends a persistent message, named by the idempotency key, with its properties', async () => {
    const headers = { 'Mixed-Case': 'é', count: 2, big: 2n ** 64n, nested: { list: [true, null] } };
    const settings = { body: { id: 9007199254740993n }, headers, priority: '3', ttlMs: 60_000, correlationId: 17 };
    expect(await send(settings, { idempotencyKey: 'step-1' })).toEqual({
      ...{ messageId: 'step-1', exchange: '', routingKey: queue, size: 23 },
    });
    const { content, properties } = await next();
    expect(content.toString()).toBe('{"id":9007199254740993}');
    expect(properties).toMatchObject({
      ...{ messageId: 'step-1', contentType: 'application/json', deliveryMode: 2, priority: 3 },
      ...{ expiration: '60000', correlationId: '17', headers: { ...headers, big: '18446744073709551616' } },
    });

    await send({ persistent: false, messageId: 'mine' });
    expect((await next()).properties).toMatchObject({ deliveryMode: 1, messageId: 'mine' });
  });

  it.each([
    [{ body: 'Grüße' }, Buffer.from('Grüße'), 'text/plain'],
    [{ body: '' }, Buffer.from(''), 'text/plain'],
    [{ body: null }, Buffer.from('null'), 'application/json'],
    [{ message: 'a', format: 'JSON' }, Buffer.from('"a"'), 'application/json'],
    [{ body: '<a/>', contentType: 'text/xml' }, Buffer.from('<a/>'), 'text/xml'],
    [{ body: { base64: '/wA=' }, format: 'base64' }, Buffer.from([255, 0]), 'application/octet-stream'],
    [{ file: { url: 'stored', filename: 'a.png' } }, Buffer.from([137, 80]), 'image/png'],
  ])('sends %j', async (settings, bytes, contentType) => {
    const openFile = async () => ({ stream: Readable.from([bytes]), size: bytes.length, contentType });
    await publish({ queue, ...settings }, { openFile });
    const { content, properties } = await next();
    expect([[...content], properties.contentType]).toEqual([[...bytes], contentType]);
  });

  it('routes by an exchange, and fails if no queue takes the message', async () => {
    await channel.bindQueue(queue, exchange, 'order.*');
    await publish({ exchange, routingKey: 'order.placed', body: 1 });
    expect((await next()).fields).toMatchObject({ exchange, routingKey: 'order.placed' });

    const unroutable = (text) => ({ code: 'Unroutable', retryable: true, message: expect.stringContaining(text) });
    const astray = { exchange, routingKey: 'other', body: 1 };
    expect(await failureOf(publish(astray))).toEqual(unroutable('for the routing key "other"'));
    expect(await publish({ ...astray, mandatory: false })).toMatchObject({ routingKey: 'other' });
    expect(await failureOf(send({ queue: `${exchange}-none` }))).toEqual(unroutable('There is no queue'));
    await channel.deleteExchange(exchange);
    // The first finds out by publishing, and the second by asking.
    expect(await failureOf(publish(astray))).toEqual(unroutable('There is no exchange'));
    expect(await failureOf(publish(astray))).toEqual(unroutable('There is no exchange'));
  });

  it('fails when a full queue turns the message down', async () => {
    queue = await newQueue({ maxLength: 1, arguments: { 'x-overflow': 'reject-publish' } });
    await send({});
    expect(await failureOf(send({}))).toMatchObject({ code: 'MessageRefused', retryable: true });
  });

  it.each([
    [{ url: '' }, 'InvalidSetting', 'config.url'],
    [{ url: 'amqp://ada:12/hunter2@localhost' }, 'InvalidSetting', 'Percent-encode'],
    [{ ca: 'PEM' }, 'InvalidSetting', 'amqps://'],
    [{ body: 'not base64!', format: 'base64' }, 'InvalidSetting', 'Must be base64'],
    [{ headers: { CC: ['elsewhere'] } }, 'InvalidSetting', 'headers.CC'],
    [{ headers: { a: { '!': 'timestamp', value: 1 } } }, 'InvalidSetting', 'config.headers.a'],
    [{ headers: { a: 'x'.repeat(200_000) } }, 'InvalidSetting', '32 KiB'],
    [{ body: 'x'.repeat(15 * 2 ** 20 + 1) }, 'LimitExceeded', 'limit of 15728640 bytes'],
    [{ file: 'https://example.com/a' }, 'InvalidSetting', 'config.file'],
  ])('refuses bad settings (%#)', async (settings, code, text) => {
    const failure = await failureOf(send(settings, { openFile: async () => undefined }));
    expect(failure).toEqual({ code, retryable: false, message: expect.stringContaining(text) });
    expect(await next()).toBe(false);
  });

  it('says why it cannot log in, without the password', async () => {
    const failures = await Promise.all(
      [{ password: 'hunter2' }, { pathname: '/no-such-host' }].map((parts) => failureOf(send({ url: changed(parts) }))),
    );
    const refused = (message) => ({ code: 'AuthenticationFailed', retryable: false, message });
    expect(failures).toEqual([
      refused('RabbitMQ refused the user or the password.'),
      refused('RabbitMQ has no such virtual host, or the user may not open it.'),
    ]);
  });

  it('asks the guard about every host but those that Warren chose', async () => {
    const { url, sockets } = await relay(createServer(), 'connection');
    const egress = guardFor();
    const addon = addonAt('rabbitmq', url);
    const byAddon = (changes) =>
      send({ url: undefined, addon: 'Q' }, { egress, addons: { Q: { ...addon, ...changes } } });
    const refused = { code: 'EgressRefused', retryable: false };
    expect(await failureOf(send({ url: url.replace('localhost', '127.0.0.1') }, { egress }))).toMatchObject(refused);
    expect(await failureOf(byAddon({}))).toMatchObject(refused);
    expect(await failureOf(byAddon({ type: 'redis' }))).toMatchObject({ code: 'InvalidSetting' });
    expect(sockets).toHaveLength(0);

    await byAddon({ origin: 'provisioned' });
    await send({ url: undefined }, { egress, tools: { organisationBroker: async () => url } });
    // Those connections are not lent to a step that names the same URL itself.
    expect(await failureOf(send({ url }, { egress }))).toMatchObject(refused);
    expect(await channel.checkQueue(queue)).toMatchObject({ messageCount: 2 });
  });

  it('says what to do where the organisation has no broker', async () => {
    const refusing = (code) => ({ tools: { organisationBroker: () => Promise.reject(new Refusal(code, 'Do this.')) } });
    expect(await failureOf(send({ url: undefined }, refusing('Conflict')))).toEqual({
      ...{ code: 'NoBroker', retryable: false, message: 'The step has no `url` or `addon`. Do this.' },
    });
    expect(await failureOf(send({ url: undefined }, refusing('Unavailable')))).toMatchObject({ retryable: true });
  });

  it('checks the certificate of a TLS broker', async () => {
    const certificate = await createCertificate('localhost');
    const { url } = await relay(createTlsServer(certificate), 'secureConnection', { protocol: 'amqps:' });
    const ca = certificate.cert;
    for (const settings of [{ url }, { url: url.replace('localhost', '127.0.0.1'), ca }]) {
      expect(await failureOf(send(settings))).toMatchObject({ code: 'TlsError', retryable: false });
    }
    await send({ url, ca });
    expect(await channel.checkQueue(queue)).toMatchObject({ messageCount: 1 });
  });

  it('keeps its connection between steps, and closes it at the end', async () => {
    const { url, sockets } = await relay(createServer(), 'connection');
    await send({ url });
    const opened = sockets.length;
    for (let count = 0; count < 20; count++) await send({ url });
    expect(sockets).toHaveLength(opened);
    await rabbitmqNode.close();
    await eventually(() => expect(sockets.filter(({ destroyed }) => !destroyed)).toHaveLength(0));
  });

  it('fails for another attempt during an outage, and works after it', async () => {
    const proxy = await startTcpProxy(brokerUrl());
    cleanups.push(proxy.close);
    await send({ url: proxy.url });
    proxy.cut();
    // On the connection that it kept, and on a new one.
    for (let attempt = 0; attempt < 2; attempt++) {
      expect(await failureOf(send({ url: proxy.url }))).toMatchObject({ code: 'ConnectionError', retryable: true });
    }
    proxy.restore();
    await send({ url: proxy.url });
    expect(await channel.checkQueue(queue)).toMatchObject({ messageCount: 2 });
  });
});
