import { once } from 'node:events';
import { connect } from 'node:net';
import { createServer } from 'node:tls';
import { brokerUrl, describeWithBroker, eventually } from '@warren/testing';
import { createCertificate } from '@warren/testing/peers/certificate';
import { connectAmqp } from '../index.ts';
import { useRabbit } from '../test-support/drivers.ts';
import { add } from '../test-support/fixtures.ts';

it('refuses TLS settings for an address that would not use them', () => {
  expect(() => connectAmqp('amqp://127.0.0.1', { tls: {} })).toThrow('amqps://');
});

describeWithBroker('TLS', () => {
  const world = useRabbit();
  const lookup = (_host, { all }, done) =>
    all ? done(null, [{ address: '127.0.0.1', family: 4 }]) : done(null, '127.0.0.1', 4);
  let broker, client, listener;

  // Ends TLS in front of the shared broker, and demands a client certificate.
  beforeAll(async () => {
    [broker, client] = await Promise.all(['broker.test', 'client.test'].map(createCertificate));
    const { hostname, port } = new URL(brokerUrl());
    listener = createServer({ ...broker, ca: client.cert, requestCert: true, noDelay: true }, (socket) => {
      const upstream = connect({ host: hostname, port: Number(port || 5672), noDelay: true });
      socket.on('error', () => upstream.destroy()).pipe(upstream);
      upstream.on('error', () => socket.destroy()).pipe(socket);
    });
    await once(listener.listen(0, '127.0.0.1'), 'listening');
  });
  afterAll(() => listener.close());

  function connectTo(host, tls) {
    const url = Object.assign(new URL(brokerUrl()), { protocol: 'amqps:', host: `${host}:${listener.address().port}` });
    return world.connect({ url: url.href, tls, lookup });
  }

  it('carries a job, with a private authority and a client certificate', async () => {
    const bus = connectTo('broker.test', { ca: broker.cert, ...client });
    await bus.handle(add, ({ a, b }) => a + b);
    expect(await bus.call(add, { a: 1, b: 2 })).toBe(3);
  });

  it.each([
    ['an unknown authority', () => connectTo('broker.test', client), /self-signed certificate/],
    ['another name', () => connectTo('other.test', { ca: broker.cert, ...client }), /does not match/],
    ['no client certificate', () => connectTo('broker.test', { ca: broker.cert }), /certificate required|closed/i],
  ])('does not connect with %s, and logs why', async (_, open, reason) => {
    await expect(open().call(add, { a: 1 })).rejects.toMatchObject({ code: 'Unavailable' });
    await eventually(() => expect(world.logger.lines[0].reason).toMatch(reason));
  });
});
