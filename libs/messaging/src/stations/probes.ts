import type { Message } from 'amqplib';
import type { Link } from '../amqp/link.ts';
import { unavailable } from '../bus-error.ts';
import { offsetOf, startingAt } from './stream.ts';

/*
 * AMQP cannot ask where a stream starts or ends, so these look. Nor do offsets count messages:
 * the broker may take one for its own records whenever it begins a segment.
 */

/** The offsets that a new consumer gets at once. */
async function peek(link: Link, stream: string, at: 'first' | 'last', prefetch: number): Promise<number[]> {
  const offsets: number[] = [];
  await link.onSpareChannel(async (channel) => {
    await channel.prefetch(prefetch);
    const note = (message: Message | null) => message && offsets.push(offsetOf(message));
    const { consumerTag } = await channel.consume(stream, note, startingAt(at));
    // The broker answers in turn, so the messages have come by the time that this has.
    await channel.checkQueue(stream);
    await channel.cancel(consumerTag);
  });
  return offsets;
}

/** One past the newest message. To the broker, `last` is the last batch that it wrote. */
export const findEnd = async (link: Link, stream: string) =>
  ((await peek(link, stream, 'last', 65_535)).at(-1) ?? -1) + 1;

export const findOldest = async (link: Link, stream: string) => (await peek(link, stream, 'first', 1))[0] ?? Infinity;

/** The offsets of the messages from `from` up to an `end` that `findEnd` gave. */
export async function offsetsBetween(link: Link, stream: string, from: number, end: number, signal: AbortSignal) {
  const offsets: number[] = [];
  await link.onSpareChannel(async (channel) => {
    const done = Promise.withResolvers<undefined>();
    let isDone = false;
    const giveUp = () => {
      isDone = true;
      done.reject(unavailable(`Lost the station ${stream} or the connection.`));
    };
    const note = (message: Message | null) => {
      if (!message) giveUp();
      if (!message || isDone) return;
      channel.ack(message);
      offsets.push(offsetOf(message));
      isDone = offsetOf(message) >= end - 1;
      if (isDone) done.resolve(undefined);
    };
    channel.once('close', giveUp);
    signal.addEventListener('abort', giveUp, { once: true });
    const consuming = channel.prefetch(500).then(() => channel.consume(stream, note, startingAt(from || 'first')));
    await Promise.all([consuming, done.promise]);
  });
  return offsets;
}
