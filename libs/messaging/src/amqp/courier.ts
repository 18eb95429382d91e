import type { Channel, Message } from 'amqplib';
import { MAX_MESSAGE_BYTES } from '../core/limits.ts';
import type { Link } from './link.ts';
import { JSON_TYPE } from './properties.ts';
import { SendingChannel } from './sending-channel.ts';
import { noticeKey, type Topology } from './topology.ts';

/** Sends what is of use only now, and so needs no confirm: replies and notices. */
export class Courier {
  private readonly channel: SendingChannel;

  constructor(
    link: Link,
    private readonly topology: Topology,
  ) {
    const prepare = (channel: Channel) => topology.declareExchange(channel, 'notices');
    this.channel = new SendingChannel(link, () => link.openChannel(), prepare);
  }

  async reply(request: Message, body: string): Promise<void> {
    const { replyTo, correlationId } = request.properties as { replyTo?: string; correlationId?: string };
    if (!replyTo) return;
    const channel = await this.channel.get();
    const content = Buffer.from(body);
    const parts = Math.ceil(content.length / MAX_MESSAGE_BYTES);
    for (let part = 1; part <= parts; part++) {
      const slice = content.subarray((part - 1) * MAX_MESSAGE_BYTES, part * MAX_MESSAGE_BYTES);
      const headers = parts > 1 ? { part, parts } : undefined;
      channel.sendToQueue(replyTo, slice, { contentType: JSON_TYPE, correlationId, headers });
    }
  }

  async notify(routingKey: string, body: string, to: string | undefined): Promise<void> {
    const channel = await this.channel.get();
    const { notices } = this.topology.exchanges;
    channel.publish(notices, noticeKey(routingKey, to), Buffer.from(body), { contentType: JSON_TYPE });
  }

  close(): Promise<void> {
    return this.channel.close();
  }
}
