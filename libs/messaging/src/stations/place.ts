import { randomUUID } from 'node:crypto';
import type { Channel, Message } from 'amqplib';
import { z } from 'zod';
import type { Publisher } from '../amqp/publisher.ts';
import { NO_DELIVERY_LIMIT, QUORUM } from '../amqp/topology.ts';
import { ignore } from '../amqp/waiting.ts';

const nextSchema = z.int().min(0).optional().catch(undefined);

export const placeQueue = (station: string, group: string) => `${station}@${group}.place`;

/**
 * A group's place in a station, and whose turn it is. Both are one queue with a single active consumer.
 *
 * Its messages are marks, which hold the next offset to read. The active member keeps the newest mark unacknowledged,
 * so when that member goes the broker hands the mark, and with it the turn, to another.
 */
export class Place {
  /** Resolves when it is this member's turn. */
  readonly turn: Promise<void>;
  private readonly firstMark = Promise.withResolvers<undefined>();
  private readonly held: Message[] = [];
  private readonly awaited = new Map<unknown, (mark: Message) => void>();

  constructor(
    private readonly channel: Channel,
    private readonly publisher: Publisher,
    private readonly queue: string,
  ) {
    this.turn = this.firstMark.promise;
  }

  /** Returns whether the group had a member already. To leave, close the channel: a cancel would keep the mark here. */
  async join(): Promise<boolean> {
    const { channel, queue } = this;
    const { consumerCount } = await channel.assertQueue(queue, {
      arguments: { ...QUORUM, ...NO_DELIVERY_LIMIT, 'x-single-active-consumer': true },
    });
    await channel.consume(queue, (mark) => (mark ? this.receive(mark) : void channel.close().catch(ignore)));
    // A new group has no mark yet, and only a delivery tells a member that it is the active one.
    await this.write(randomUUID());
    return consumerCount > 0;
  }

  /** Undefined for a new group. */
  async load(): Promise<number | undefined> {
    await this.roundTrip();
    const offsets = this.held.flatMap(({ properties }) => nextSchema.parse(properties.headers?.next) ?? []);
    return offsets.length > 0 ? Math.max(...offsets) : undefined;
  }

  /** One at a time. Never settles if the channel is lost on the way. */
  async save(next: number | undefined): Promise<void> {
    const mark = await this.roundTrip(next);
    for (const older of this.held.splice(0, this.held.indexOf(mark))) this.channel.ack(older);
  }

  /** Once a mark has come back, so has every mark before it. */
  private async roundTrip(next?: number): Promise<Message> {
    const id = randomUUID();
    const returned = new Promise<Message>((resolve) => this.awaited.set(id, resolve));
    await this.write(id, next);
    return returned;
  }

  private write(messageId: string, next?: number): Promise<void> {
    const route = { name: this.queue, exchange: '', routingKey: this.queue, needs: [] };
    return this.publisher.send(route, Buffer.alloc(0), {
      persistent: true,
      mandatory: true,
      messageId,
      headers: { next },
    });
  }

  private receive(mark: Message): void {
    this.held.push(mark);
    this.firstMark.resolve(undefined);
    this.awaited.get(mark.properties.messageId)?.(mark);
    this.awaited.delete(mark.properties.messageId);
  }
}
