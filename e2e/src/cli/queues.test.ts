import { randomUUID } from 'node:crypto';
import { triggerFired } from '@warren/contracts';
import { bytes, connectAmqp, defineQueue, deleteNamespace, PermanentFailure } from '@warren/messaging';
import { brokerUrl, describeWithBroker, eventually, freePort, startHttpServer } from '@warren/testing';
import { connect } from 'amqplib';
import { Terminal } from './test-support/terminal.ts';

describeWithBroker('warren queues', () => {
  const namespace = `test-${randomUUID()}`;
  const work = defineQueue({ name: `${namespace}.jobs.resize`, payload: bytes });
  const events = `${namespace}.events.executor.${triggerFired.routingKey}`;
  let terminal, bus;
  beforeAll(async () => {
    terminal = new Terminal({ AMQP_URL: brokerUrl(), WARREN_BUS_NAMESPACE: namespace });
    bus = connectAmqp(brokerUrl(), { namespace, logger: { warn: () => undefined, error: () => undefined } });
    await bus.publishEncoded(triggerFired, '{}');
    await bus.declare(work);
  });
  afterAll(async () => {
    await Promise.all([terminal.close(), bus.close()]);
    const connection = await connect(brokerUrl());
    await (await connection.createChannel()).deleteQueue(work.name);
    await connection.close();
    await deleteNamespace(brokerUrl(), namespace, { events: [triggerFired] });
  });

  it("finds Warren's queues by itself, and others by name or through the management API", async () => {
    const api = await startHttpServer((_request, response) => {
      response.end(JSON.stringify([{ name: work.name }, { name: 'private', exclusive: true }]));
    });
    const [derived, named, listed] = await Promise.all([
      terminal.json(['queues']),
      terminal.warren(['queues', 'list', 'resize']),
      terminal.json(['queues', 'list'], { env: { WARREN_RABBITMQ_MANAGEMENT_URL: api.url } }),
    ]).finally(() => api.close());
    expect(derived).toEqual({
      items: [
        { name: `${namespace}.dead`, ready: 0, consumers: 0 },
        { name: events, ready: 1, consumers: 0 },
      ],
      complete: false,
    });
    expect(named.stdout).toMatch(/^QUEUE +READY +CONSUMERS\n\S+\.jobs\.resize +0 +0\n$/);
    expect(listed).toEqual({ items: [{ name: work.name, ready: 0, consumers: 0 }], complete: true });
  });

  it('shows, replays and purges dead letters', async () => {
    const failing = await bus.consume(work, () => Promise.reject(new PermanentFailure('Too \u001b[31mwide')));
    await bus.send(work, Buffer.from('Größe'), { messageId: 'text' });
    await bus.send(work, Buffer.from([0xff]), { messageId: 'binary' });
    await eventually(async () =>
      expect((await terminal.json(['queues', 'dead', 'show'])).items).toMatchObject([
        { queue: work.name, messageId: 'text', bodyEncoding: 'utf8', body: 'Größe' },
        { messageId: 'binary', bodyEncoding: 'base64', body: '/w==' },
      ]),
    );
    await failing.stop();
    expect(await terminal.warren(['queues', 'dead', 'show', '-n', '1'])).toMatchObject({
      stdout: `Queue   ${work.name}\nId      text\nReason  Too \\u001b[31mwide\nBody    Größe\n`,
      stderr: expect.stringContaining('There are more'),
    });
    expect(await terminal.json(['queues', 'dead', 'replay', '--id', 'binary'])).toEqual({ replayed: 1, kept: 0 });
    expect(await terminal.json(['queues', 'dead', 'purge', '--queue', work.name])).toEqual({ purged: 1 });
    const { items } = await terminal.json(['queues', 'list', work.name, `${namespace}.dead`]);
    expect(items.map(({ ready }) => ready)).toEqual([1, 0]);
  });

  it('says what is wrong, and never the password', async () => {
    const wrongLogin = Object.assign(new URL(brokerUrl()), { password: 'hunter2' }).href;
    const list = (AMQP_URL, ...names) => terminal.warren(['queues', 'list', ...names], { env: { AMQP_URL } });
    const results = await Promise.all([
      list(''),
      list(wrongLogin),
      list(`amqp://user:hunter2@127.0.0.1:${await freePort()}`),
      list(brokerUrl(), 'absent'),
    ]);
    expect(results).toMatchObject([
      { code: 2, stderr: expect.stringContaining('Set AMQP_URL') },
      { code: 1, stderr: expect.stringContaining('Login was refused') },
      { code: 3, stderr: expect.stringContaining('ECONNREFUSED') },
      { code: 1, stderr: 'warren: There is no queue or job named absent.\n' },
    ]);
    expect(JSON.stringify(results)).not.toContain('hunter2');
  });
});
