import type { Channel, Message } from 'amqplib';
import type { Link } from '../amqp/link.ts';
import { pause } from '../amqp/waiting.ts';
import { unavailable } from '../bus-error.ts';
import { offsetOf, startingAt } from './stream.ts';

/*
 * AMQP cannot ask where a stream starts or ends, so these look. Nor do offsets count messages:
 * the broker may take one for its own records whenever it begins a segment.
 */

/** A stream's first delivery comes when its writer has time, and an empty stream gives no sign. */
const EMPTY_AFTER_MS = 300;
const ANSWER_WITHIN_MS = 5000;

/** Starts a consumer, and waits for its first message. The list grows as more come. */
async function peek(channel: Channel, stream: string, at: 'first' | 'last', waitMs: number): Promise<number[]> {
  const offsets: number[] = [];
  const arrived = new AbortController();
  const note = (message: Message | null) => {
    if (message) offsets.push(offsetOf(message));
    arrived.abort();
  };
  await channel.prefetch(at === 'first' ? 1 : 65_535);
  await channel.consume(stream, note, startingAt(at));
  await pause(waitMs, arrived.signal);
  return offsets;
}

/** One past the newest message. To the broker, `last` is the last batch that it wrote. */
export function findEnd(link: Link, stream: string): Promise<number> {
  return link.onSpareChannel(async (channel) => {
    const offsets = await peek(channel, stream, 'last', EMPTY_AFTER_MS);
    // The broker answers in turn, so the rest of the batch has come by the time that this has.
    await channel.checkQueue(stream);
    return (offsets.at(-1) ?? -1) + 1;
  });
}

/** Of a stream that is known to hold a message. */
export async function findOldest(link: Link, stream: string): Promise<number> {
  const [oldest] = await link.onSpareChannel((channel) => peek(channel, stream, 'first', ANSWER_WITHIN_MS));
  if (oldest === undefined) throw unavailable(`RabbitMQ did not say where the station ${stream} starts.`);
  return oldest;
}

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
