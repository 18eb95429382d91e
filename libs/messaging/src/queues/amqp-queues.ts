import type { Channel } from 'amqplib';
import type { z } from 'zod';
import { Consumer } from '../amqp/consumer.ts';
import type { Link } from '../amqp/link.ts';
import type { BusParts } from '../amqp/parts.ts';
import { BusError, unavailable } from '../bus-error.ts';
import { DEFAULT_CONCURRENCY } from '../core/limits.ts';
import { checkedGroup, type Station } from '../stations/definition.ts';
import { Member } from '../stations/member.ts';
import { declare, type Target } from './declare.ts';
import type { Queue } from './definitions.ts';
import { HealthReport } from './health.ts';
import type {
  FollowOptions,
  QueueContext,
  QueueOptions,
  Queues,
  SendOptions,
  StationContext,
  Subscription,
} from './queues.ts';
import { isRefusal, reasonOf } from './refusals.ts';
import { send } from './send.ts';
import { queueContext, workConsumer } from './work-consumer.ts';

interface Running {
  started: Promise<void>;
  stop(): Promise<void>;
}

/** The part of a connection that serves `Queues`. The connection drains it, and closes the links. */
export class AmqpQueues implements Queues {
  private readonly subscriptions = new Set<Subscription>();
  private outage: string | undefined;
  private isDraining = false;

  constructor(
    private readonly parts: BusParts,
    private readonly receiving: Link,
  ) {
    receiving.onDown((reason) => (this.outage = reason));
    receiving.onUp(() => (this.outage = undefined));
  }

  get areRunning(): boolean {
    return [...this.subscriptions].every(({ health }) => health.ok);
  }

  async declare(...targets: Target[]): Promise<void> {
    for (const target of targets) {
      try {
        await this.receiving.onSpareChannel((channel) => declare(channel, this.parts.topology, target));
      } catch (error) {
        if (isRefusal(error)) throw new BusError('Refused', `RabbitMQ refused ${target.name}: ${reasonOf(error)}`);
        throw unavailable(`Cannot declare ${target.name}: ${this.outage ?? reasonOf(error)}`);
      }
    }
  }

  async send(target: Target, payload: unknown, options: SendOptions = {}): Promise<void> {
    try {
      await send(this.parts, target, payload, options);
    } catch (error) {
      const isOutage = error instanceof BusError && error.code === 'Unavailable' && this.outage !== undefined;
      throw isOutage ? unavailable(`RabbitMQ is not available: ${this.outage}`) : error;
    }
  }

  consume<Payload extends z.ZodType>(
    queue: Queue<Payload>,
    handler: (payload: z.output<Payload>, context: QueueContext) => unknown,
    { concurrency = DEFAULT_CONCURRENCY, onHealth }: QueueOptions = {},
  ): Promise<Subscription> {
    const { parts } = this;
    return this.subscribe(onHealth, (health) => {
      let refusal: string | undefined;
      const declareWatched = (channel: Channel) => {
        channel.on('error', (error) => (refusal = reasonOf(error)));
        return declare(channel, parts.topology, queue);
      };
      const onChange = (isRunning: boolean) => {
        health.set(
          isRunning ? undefined : (refusal ?? this.outage ?? `Lost the queue ${queue.name} or the connection.`),
        );
        refusal = undefined;
      };
      const plan = workConsumer(parts, {
        queue,
        concurrency,
        declare: declareWatched,
        handle: (payload, delivery) => handler(payload, queueContext(parts, queue.name, delivery)),
      });
      return new Consumer(this.receiving, { ...plan, onChange }, parts.protocol.logger);
    });
  }

  follow<Payload extends z.ZodType>(
    station: Station<Payload>,
    group: string,
    handler: (payload: z.output<Payload>, context: StationContext) => unknown,
    options: FollowOptions = {},
  ): Promise<Subscription> {
    return this.subscribe(options.onHealth, (health) => {
      const report = (problem?: string) => health.set(problem && (this.outage ?? problem));
      return new Member(this.parts, this.receiving, {
        ...options,
        station,
        group: checkedGroup(group),
        handler,
        report,
      });
    });
  }

  async drain(): Promise<void> {
    this.isDraining = true;
    await Promise.all([...this.subscriptions].map((subscription) => subscription.stop()));
  }

  private async subscribe(
    onHealth: QueueOptions['onHealth'],
    start: (health: HealthReport) => Running,
  ): Promise<Subscription> {
    if (this.isDraining) throw unavailable('The bus is closing.');
    const health = new HealthReport(this.parts.protocol.logger, onHealth);
    const running = start(health);
    const subscription: Subscription = {
      get health() {
        return health.current;
      },
      stop: async () => {
        health.stop();
        await running.stop();
        this.subscriptions.delete(subscription);
      },
    };
    this.subscriptions.add(subscription);
    await running.started;
    return subscription;
  }
}
