import { randomUUID } from 'node:crypto';
import { brokerUrl, eventually } from '@warren/testing';
import { connect } from 'amqplib';
import { connectAmqp, deleteNamespace, InProcessBroker } from '../index.ts';
import { ordered, recordingLogger, viewed } from './fixtures.ts';

/** Gives each test of the enclosing suite a broker of its own. */
export function useInProcess() {
  let broker, buses;
  const world = {
    logger: recordingLogger(),
    connect(options = {}) {
      buses.push(broker.connect({ logger: world.logger, ...options }));
      return buses.at(-1);
    },
    deadLetters: async () => broker.deadLetters,
  };
  beforeEach(() => {
    broker = new InProcessBroker();
    buses = [];
    world.logger = recordingLogger();
  });
  afterEach(() => Promise.all(buses.map((bus) => bus.close())));
  return world;
}

/** Gives each test of the enclosing suite a namespace of its own, and `raw`, a plain amqplib channel. */
export function useRabbit(retryDelaysMs = [20, 100]) {
  let connection, buses;
  const world = {
    logger: recordingLogger(),
    namespace: '',
    raw: undefined,
    connect({ url = brokerUrl(), ...options } = {}) {
      buses.push(connectAmqp(url, { namespace: world.namespace, logger: world.logger, retryDelaysMs, ...options }));
      return buses.at(-1);
    },
    /** Looks without taking: closing the channel puts the letters back. */
    async deadLetters() {
      const channel = (await connection.createChannel()).on('error', () => undefined);
      const letters = [];
      for (let letter; (letter = await channel.get(`${world.namespace}.dead`));) {
        const { content, fields, properties } = letter;
        letters.push({ body: String(content), reason: properties.headers.reason, queue: fields.routingKey, ...letter });
      }
      await channel.close();
      return letters;
    },
    /** Does what a consumer that crashes does. */
    async takeAndDie(name) {
      const channel = await connection.createChannel();
      await new Promise((resolve) => channel.consume(`${world.namespace}.${name}`, resolve));
      await channel.close();
    },
    /** The queue's counts, or undefined if there is no such queue. */
    async inspect(name) {
      const channel = (await connection.createChannel()).on('error', () => undefined);
      try {
        const counts = await channel.checkQueue(`${world.namespace}.${name}`);
        await channel.close();
        return counts;
      } catch (error) {
        if (error.code !== 404) throw error;
        return undefined;
      }
    },
  };
  beforeEach(async () => {
    buses = [];
    world.logger = recordingLogger();
    world.namespace = `test-${randomUUID()}`;
    connection = await connect(brokerUrl(), { noDelay: true });
    world.raw = await connection.createConfirmChannel();
  });
  afterEach(async () => {
    await Promise.all(buses.map((bus) => bus.close()));
    await connection.close();
    const contents = { events: [ordered, viewed], groups: ['shipping'], retryDelaysMs };
    await deleteNamespace(brokerUrl(), world.namespace, contents);
  });
  return world;
}

export const untilReady = (...buses) =>
  eventually(() => expect(buses.map((bus) => bus.isReady())).not.toContain(false));
