import type { Channel } from 'amqplib';
import { unavailable } from '../bus-error.ts';
import type { Link } from './link.ts';
import { briefly, ignore } from './waiting.ts';

/** A channel that opens on first use, and again on the first use after it is lost. */
export class SendingChannel<Opened extends Channel = Channel> {
  private opening: Promise<Opened> | undefined;
  private isOpen = false;

  constructor(
    private readonly link: Link,
    private readonly create: () => Promise<Opened>,
    private readonly prepare: (channel: Opened) => Promise<void>,
  ) {}

  get(): Promise<Opened> {
    // A broker that is short of memory or disk keeps the channel open, but reads nothing from it.
    if (this.isOpen && !this.link.isUp) return Promise.reject(unavailable('RabbitMQ is not available.'));
    return (this.opening ??= this.open());
  }

  /** Closing the channel flushes it. Closing only the connection may overtake what was sent last. */
  close(): Promise<void> {
    return briefly(this.opening?.then((channel) => channel.close()));
  }

  private async open(): Promise<Opened> {
    let channel: Opened | undefined;
    let isLost = false;
    try {
      channel = await this.create();
      channel.once('close', () => (isLost = true));
      await this.prepare(channel);
      return this.adopt(channel, isLost);
    } catch (error) {
      this.opening = undefined;
      void channel?.close().catch(ignore);
      throw error;
    }
  }

  private adopt(channel: Opened, isLost: boolean): Opened {
    // The broker's last answer and its goodbye can arrive together.
    if (isLost) throw unavailable('RabbitMQ is not available.');
    this.isOpen = true;
    return channel.once('close', () => {
      this.isOpen = false;
      this.opening = undefined;
    });
  }
}
