import { randomUUID } from 'node:crypto';
import type { Channel, ConfirmChannel, Message, Options } from 'amqplib';
import { BusError, codeOf, messageOf, unavailable } from '../bus-error.ts';
import type { PublishOptions } from '../bus.ts';
import type { EventContract } from '../contracts.ts';
import { DEFAULT_TIMEOUT_MS } from '../core/limits.ts';
import { Declarations, type Need } from '../queues/declarations.ts';
import { delayed } from '../queues/delays.ts';
import { copyOf } from '../queues/envelope.ts';
import { isRefusal, reasonOf } from '../queues/refusals.ts';
import type { Link } from './link.ts';
import { clipped, headersFor, JSON_TYPE } from './properties.ts';
import { SendingChannel } from './sending-channel.ts';
import { DELAY_HEADER, type Topology } from './topology.ts';
import { briefly, within } from './waiting.ts';

export interface Route {
  /** What errors call the destination. */
  name: string;
  exchange: string;
  routingKey: string;
  /** Declared in this order before the first message. */
  needs: readonly Need[];
}

// An exchange that was deleted is declared or checked again on the next channel.
const NOT_FOUND = 404;

interface Unconfirmed {
  key: string;
  isReturned: boolean;
}

/** A return has no sequence number. Look-alikes in flight share its fate, which errs on the side of an error. */
const keyOf = (exchange: string, routingKey: string, messageId: unknown) =>
  [exchange, routingKey, messageId].join('\n');

/** Sends what must not be lost. Each method resolves once the broker has confirmed the message. */
export class Publisher {
  private readonly channel: SendingChannel<ConfirmChannel>;
  private readonly declarations: Declarations;
  private readonly unconfirmed = new Set<Unconfirmed>();
  private readonly underWay = new Set<Promise<void>>();
  private readonly closures = new WeakMap<Channel, Error>();

  constructor(
    private readonly link: Link,
    private readonly topology: Topology,
  ) {
    this.declarations = new Declarations(link);
    this.channel = new SendingChannel(
      link,
      () => link.openConfirmChannel(),
      (channel) => {
        this.declarations.forget();
        channel.on('error', (error: Error) => this.closures.set(channel, error));
        channel.on('return', (message: Message) => this.markReturned(message));
        return Promise.resolve();
      },
    );
  }

  async publish({ routingKey, groups }: EventContract, body: string, options: PublishOptions = {}): Promise<void> {
    const declare = async (channel: Channel) => {
      await this.topology.declareExchange(channel, 'events');
      for (const group of groups) await this.topology.declareEventQueue(channel, routingKey, group);
    };
    const needs = [{ id: `event ${routingKey} ${groups.join()}`, declare }];
    const route = { name: routingKey, exchange: this.topology.exchanges.events, routingKey, needs };
    try {
      await this.send(route, Buffer.from(body), {
        persistent: true,
        mandatory: groups.length > 0,
        contentType: JSON_TYPE,
        messageId: options.messageId ?? randomUUID(),
        headers: headersFor(options),
      });
    } catch (error) {
      // The bus owns these queues and declares them afresh, so another attempt may well succeed.
      throw codeOf(error) === 'Unroutable' || codeOf(error) === 'Refused' ? unavailable(messageOf(error)) : error;
    }
  }

  /** Puts a copy of `message` back on `queue` after `delayMs`. */
  retry(message: Message, queue: string, delayMs: number, headers: object): Promise<void> {
    // A retry queue stops for everyone once it holds 32 messages for a deleted queue, and users do delete theirs.
    if (!this.topology.isEventQueue(queue)) {
      const target = { name: `a retry for ${queue}`, exchange: '', routingKey: queue, needs: [] };
      return this.sendLater(Math.max(delayMs, 1), target, message.content, copyOf(message, headers));
    }
    const declare = (channel: Channel) => this.topology.declareRetryQueue(channel, delayMs);
    const needs = [{ id: `retry ${delayMs}`, declare }];
    const route = { name: `a retry for ${queue}`, exchange: this.topology.exchanges.retry, routingKey: queue, needs };
    return this.send(route, message.content, copyOf(message, { ...headers, [DELAY_HEADER]: String(delayMs) }));
  }

  deadLetter(message: Message, queue: string, reason: string): Promise<void> {
    const needs = [{ id: 'dead', declare: (channel: Channel) => this.topology.declareDeadQueue(channel) }];
    const route = {
      name: `a dead letter of ${queue}`,
      exchange: this.topology.exchanges.dead,
      routingKey: queue,
      needs,
    };
    return this.send(
      route,
      message.content,
      copyOf(message, { [this.topology.marksOf(queue).reason]: clipped(reason) }),
    );
  }

  sendLater(delayMs: number, target: Route, content: Buffer, properties: Options.Publish): Promise<void> {
    const { route, headers } = delayed(this.topology, target, delayMs);
    return this.send(route, content, { ...properties, headers: { ...(properties.headers as object), ...headers } });
  }

  async send(route: Route, content: Buffer, properties: Options.Publish): Promise<void> {
    const late = () => new BusError('Timeout', `RabbitMQ did not confirm ${route.name} in time.`);
    const sending = within(DEFAULT_TIMEOUT_MS, this.confirmed(route, content, properties), late);
    this.underWay.add(sending);
    try {
      await sending;
    } catch (error) {
      if (error instanceof BusError) throw error;
      if (isRefusal(error)) throw new BusError('Refused', `RabbitMQ refused ${route.name}: ${reasonOf(error)}`);
      throw unavailable(`RabbitMQ did not take ${route.name}.`, error);
    } finally {
      this.underWay.delete(sending);
    }
  }

  async close(): Promise<void> {
    await briefly(Promise.allSettled(this.underWay));
    await this.channel.close();
  }

  private async confirmed(route: Route, content: Buffer, properties: Options.Publish): Promise<void> {
    const { name, exchange, routingKey, needs } = route;
    const channel = await this.channel.get();
    for (const need of needs) await this.declarations.ensure(need);

    const sent = { key: keyOf(exchange, routingKey, properties.messageId), isReturned: false };
    this.unconfirmed.add(sent);
    try {
      await new Promise<void>((resolve, reject) => {
        channel.publish(exchange, routingKey, content, properties, (error: Error | null) =>
          error ? reject(error) : resolve(),
        );
      });
    } catch (error) {
      // A refusal closes the channel on every message in flight, but is about one exchange alone.
      const closure = this.closures.get(channel);
      throw closure?.message.includes(`'${exchange || 'amq.default'}'`) && codeOf(closure) !== NOT_FOUND
        ? closure
        : error;
    } finally {
      this.unconfirmed.delete(sent);
    }
    if (!sent.isReturned) return;
    this.declarations.forget(needs);
    throw new BusError('Unroutable', `No queue took the message for ${name}.`);
  }

  private markReturned({ fields, properties }: Message): void {
    const key = keyOf(fields.exchange, fields.routingKey, properties.messageId);
    for (const sent of this.unconfirmed) sent.isReturned ||= sent.key === key;
  }
}
