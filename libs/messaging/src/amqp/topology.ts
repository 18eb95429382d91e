import { randomUUID } from 'node:crypto';
import type { Channel } from 'amqplib';
import { milliseconds } from '../queues/checks.ts';
import type { Queue } from '../queues/definitions.ts';

export interface TopologyOptions {
  /** Prefixes every exchange and queue, so that installations can share a virtual host. The default is `warren`. */
  namespace?: string;
  /** The pause before each retry of a failed event. After the last, the event is dead-lettered. */
  retryDelaysMs?: readonly [number, ...number[]];
}

type WorkQueueSettings = Pick<Queue, 'name' | 'maxPriority' | 'ttlMs'>;

const EXCHANGE_TYPES = { rpc: 'direct', events: 'topic', notices: 'direct', retry: 'headers', dead: 'fanout' };
type ExchangeName = keyof typeof EXCHANGE_TYPES;

const retryDelays = milliseconds.array().min(1);

export const DELAY_HEADER = 'retry-delay';

// RabbitMQ refuses to declare an existing queue with other arguments, so changing any means renaming the queue.
export const QUORUM = { 'x-queue-type': 'quorum' };
// RabbitMQ 4 would drop a message that was given back 20 times, and 3 has no value for "no limit".
export const NO_DELIVERY_LIMIT = { 'x-delivery-limit': 1_000_000_000 };
export const LOSSLESS_DEAD_LETTERING = { 'x-dead-letter-strategy': 'at-least-once', 'x-overflow': 'reject-publish' };

/** The names and settings of a namespace's exchanges and queues. Each `declare…Queue` returns the queue's name. */
export class Topology {
  readonly exchanges: Record<ExchangeName, string>;
  readonly deadQueue: string;
  readonly retryDelaysMs: readonly [number, ...number[]];
  readonly namespace: string;

  constructor({ namespace = 'warren', retryDelaysMs = [1000, 5000, 30_000, 120_000] }: TopologyOptions) {
    if (!/^[\w-]{1,60}$/.test(namespace) || namespace === 'amq') {
      throw new RangeError('A bus namespace is up to 60 letters, digits, `-` and `_`, and not `amq`.');
    }
    if (!retryDelays.safeParse(retryDelaysMs).success) {
      throw new RangeError('`retryDelaysMs` is one or more whole numbers of milliseconds, up to 365 days.');
    }
    this.namespace = namespace;
    this.retryDelaysMs = retryDelaysMs;
    this.deadQueue = `${namespace}.dead`;
    this.exchanges = {
      rpc: `${namespace}.rpc`,
      events: `${namespace}.events`,
      notices: `${namespace}.notices`,
      retry: `${namespace}.retry`,
      dead: `${namespace}.dead`,
    };
  }

  requestQueue(routingKey: string): string {
    return `${this.namespace}.rpc.${routingKey}`;
  }

  eventQueue(routingKey: string, group: string): string {
    return `${this.namespace}.events.${group}.${routingKey}`;
  }

  isEventQueue(queue: string): boolean {
    return queue.startsWith(`${this.namespace}.events.`);
  }

  retryQueue(delayMs: number): string {
    return `${this.namespace}.retry.${delayMs}ms`;
  }

  /** The headers that count a message's failures and say why it is dead. A user's own may have the short names. */
  marksOf(queue: string): { failures: string; reason: string } {
    const prefix = queue.startsWith(`${this.namespace}.`) ? '' : 'warren-';
    return { failures: `${prefix}failures`, reason: `${prefix}reason` };
  }

  async declareExchange(channel: Channel, name: ExchangeName): Promise<void> {
    await channel.assertExchange(this.exchanges[name], EXCHANGE_TYPES[name]);
  }

  /** Goes with its last consumer, so the broker hands a request that nobody serves straight back. */
  async declareRequestQueue(channel: Channel, routingKey: string): Promise<string> {
    const queue = this.requestQueue(routingKey);
    await channel.assertQueue(queue, {
      // RabbitMQ 4.3 refuses a shared queue that is not durable. The messages are still transient.
      durable: true,
      autoDelete: true,
      // For a queue that outlived its consumers in a restart of the broker.
      expires: 60_000,
      arguments: { 'x-queue-type': 'classic' },
    });
    return this.bind(channel, queue, 'rpc', routingKey);
  }

  async declareEventQueue(channel: Channel, routingKey: string, group: string): Promise<string> {
    const queue = await this.declareWorkQueue(channel, { name: this.eventQueue(routingKey, group) });
    return this.bind(channel, queue, 'events', routingKey);
  }

  async declareWorkQueue(channel: Channel, { name, maxPriority, ttlMs }: WorkQueueSettings): Promise<string> {
    await this.declareDeadQueue(channel);
    // The limit stops a message that kills its consumer. The default differs between versions.
    const replicated = { ...QUORUM, ...LOSSLESS_DEAD_LETTERING, 'x-delivery-limit': 50 };
    await channel.assertQueue(name, {
      deadLetterExchange: this.exchanges.dead,
      deadLetterRoutingKey: name,
      messageTtl: ttlMs,
      maxPriority,
      // Only a classic queue has the same priorities in every version.
      arguments: maxPriority === undefined ? replicated : { 'x-queue-type': 'classic' },
    });
    return name;
  }

  /** Holds a message for `delayMs`, and then passes it to the queue that its routing key names. */
  async declareRetryQueue(channel: Channel, delayMs: number): Promise<string> {
    const queue = this.retryQueue(delayMs);
    await channel.assertQueue(queue, {
      messageTtl: delayMs,
      deadLetterExchange: '',
      arguments: { ...QUORUM, ...LOSSLESS_DEAD_LETTERING },
    });
    return this.bind(channel, queue, 'retry', '', { [DELAY_HEADER]: String(delayMs) });
  }

  async declareDeadQueue(channel: Channel): Promise<string> {
    await channel.assertQueue(this.deadQueue, { arguments: { ...QUORUM, ...NO_DELIVERY_LIMIT } });
    return this.bind(channel, this.deadQueue, 'dead', '');
  }

  async declareNoticeQueue(channel: Channel, routingKey: string, address: string): Promise<string> {
    const queue = `${this.namespace}.notices.${routingKey}.${randomUUID()}`;
    await channel.assertQueue(queue, {
      durable: false,
      exclusive: true,
      autoDelete: true,
      maxLength: 10_000,
      arguments: { 'x-queue-type': 'classic' },
    });
    await this.bind(channel, queue, 'notices', noticeKey(routingKey));
    return this.bind(channel, queue, 'notices', noticeKey(routingKey, address));
  }

  private async bind(channel: Channel, queue: string, exchange: ExchangeName, key: string, headers?: object) {
    await this.declareExchange(channel, exchange);
    await channel.bindQueue(queue, this.exchanges[exchange], key, headers);
    return queue;
  }
}

export const noticeKey = (routingKey: string, to?: string) => (to === undefined ? routingKey : `${routingKey}@${to}`);
