import { Socket } from 'node:net';
import type { Channel, ChannelModel, Message } from 'amqplib';

/**
 * amqplib writes each message by itself, which with `noDelay` costs a system call and a packet. Corking the socket
 * until the end of the tick sends them together, and no later. Were amqplib to move its socket, only speed would suffer.
 */
export function batchWrites({ connection }: Pick<ChannelModel, 'connection'>): void {
  const { stream } = connection as { stream?: unknown };
  if (!(stream instanceof Socket)) return;
  const write = stream.write.bind(stream) as (...parts: unknown[]) => boolean;
  stream.write = (...parts: unknown[]) => {
    if (stream.writableCorked === 0) {
      stream.cork();
      process.nextTick(() => stream.uncork());
    }
    return write(...parts);
  };
}

/** Acknowledges the deliveries that finish in one tick with one frame, as far as no unfinished one comes before them. */
export class AckBatcher {
  /** In order of delivery. */
  private readonly unsettled = new Set<Message>();
  private readonly finished = new Set<Message>();

  constructor(private readonly channel: Pick<Channel, 'ack'>) {}

  /** Must see every delivery of the channel. Returns the way to acknowledge it. */
  track(message: Message): () => void {
    this.unsettled.add(message);
    return () => {
      if (!this.unsettled.has(message)) return;
      if (this.finished.size === 0) process.nextTick(() => this.flush());
      this.finished.add(message);
    };
  }

  flush(): void {
    let last: Message | undefined;
    for (const message of this.unsettled) {
      if (!this.finished.delete(message)) break;
      this.unsettled.delete((last = message));
    }
    try {
      if (last) this.channel.ack(last, true);
      for (const message of this.finished) {
        this.unsettled.delete(message);
        this.channel.ack(message);
      }
    } catch {
      // The channel is gone, and the broker has taken the messages back.
    }
    this.finished.clear();
  }
}
