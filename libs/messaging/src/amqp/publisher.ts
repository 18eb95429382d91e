import { randomUUID } from 'node:crypto';
import type { Channel, ConfirmChannel, Message, Options } from 'amqplib';
import { BusError, unavailable } from '../bus-error.ts';
import type { PublishOptions } from '../bus.ts';
import type { EventContract } from '../contracts.ts';
import { DEFAULT_TIMEOUT_MS } from '../core/limits.ts';
import type { Link } from './link.ts';
import { clipped, headersFor, JSON_TYPE, propertiesOfCopy } from './properties.ts';
import { SendingChannel } from './sending-channel.ts';
import { DELAY_HEADER, type Topology } from './topology.ts';
import { ignore, within } from './waiting.ts';

interface Route {
  /** Routes with the same id need the same declarations. */
  id: string;
  exchange: string;
  routingKey: string;
  declare: (channel: Channel) => Promise<unknown>;
}

/** Sends what must not be lost. Each method resolves once the broker has confirmed the message. */
export class Publisher {
  private readonly channel: SendingChannel<ConfirmChannel>;
  private readonly declarations = new Map<string, Promise<void>>();

  constructor(
    private readonly link: Link,
    private readonly topology: Topology,
  ) {
    this.channel = new SendingChannel(
      link,
      () => link.openConfirmChannel(),
      (channel) => {
        this.declarations.clear();
        // A queue has been deleted. Its confirm would follow, so close first: the next channel declares afresh.
        channel.on('return', () => void channel.close().catch(ignore));
        return topology.declareExchange(channel, 'events');
      },
    );
  }

  publish({ routingKey, groups }: EventContract, body: string, options: PublishOptions = {}): Promise<void> {
    const declare = async (channel: Channel) => {
      for (const group of groups) await this.topology.declareEventQueue(channel, routingKey, group);
    };
    const route = {
      id: `${routingKey} ${groups.join()}`,
      exchange: this.topology.exchanges.events,
      routingKey,
      declare,
    };
    return this.send(route, Buffer.from(body), {
      persistent: true,
      mandatory: groups.length > 0,
      contentType: JSON_TYPE,
      messageId: options.messageId ?? randomUUID(),
      headers: headersFor(options),
    });
  }

  /** Puts a copy of `message` back on `queue` after `delayMs`. */
  retry(message: Message, queue: string, delayMs: number, failures: number): Promise<void> {
    const declare = (channel: Channel) => this.topology.declareRetryQueue(channel, delayMs);
    const route = { id: `retry:${delayMs}`, exchange: this.topology.exchanges.retry, routingKey: queue, declare };
    return this.send(route, message.content, propertiesOfCopy(message, { [DELAY_HEADER]: String(delayMs), failures }));
  }

  deadLetter(message: Message, queue: string, reason: string): Promise<void> {
    const declare = (channel: Channel) => this.topology.declareDeadQueue(channel);
    const route = { id: 'dead', exchange: this.topology.exchanges.dead, routingKey: queue, declare };
    return this.send(route, message.content, propertiesOfCopy(message, { reason: clipped(reason) }));
  }

  close(): Promise<void> {
    return this.channel.close();
  }

  private async send(route: Route, content: Buffer, properties: Options.Publish): Promise<void> {
    const late = () => new BusError('Timeout', `RabbitMQ did not confirm ${route.routingKey} in time.`);
    try {
      await within(DEFAULT_TIMEOUT_MS, this.confirmed(route, content, properties), late);
    } catch (error) {
      throw error instanceof BusError ? error : unavailable(`RabbitMQ did not take ${route.routingKey}.`, error);
    }
  }

  private async confirmed(route: Route, content: Buffer, properties: Options.Publish): Promise<void> {
    const channel = await this.channel.get();
    await this.declared(route);
    await new Promise<void>((resolve, reject) => {
      const settle = (error: Error | null) => (error ? reject(error) : resolve());
      channel.publish(route.exchange, route.routingKey, content, properties, settle);
    });
  }

  private declared({ id, declare }: Route): Promise<void> {
    let declaration = this.declarations.get(id);
    if (!declaration) {
      declaration = this.link.onSpareChannel(declare);
      this.declarations.set(id, declaration);
      declaration.catch(() => this.declarations.delete(id));
    }
    return declaration;
  }
}
