import type { Channel, Message } from 'amqplib';
import type { Link } from '../amqp/link.ts';
import { countIn } from '../amqp/properties.ts';
import { MAX_MESSAGE_BYTES, MIB } from '../core/limits.ts';
import type { Station } from './definition.ts';

/** The sender's clock in milliseconds, by which readers apply `maxAgeMs`. */
export const APPENDED_AT = 'warren-appended-at';

const KIB = 1024;
/** More than the broker stores beside a body and its headers. */
const OVERHEAD_BYTES = 2 * KIB;

export const maxMessageBytesOf = ({ maxMessageBytes, retention }: Station) =>
  maxMessageBytes ?? (retention?.maxMessages === undefined ? MAX_MESSAGE_BYTES : 64 * KIB);

export const offsetOf = (message: Message) => countIn(message, 'x-stream-offset');

/** The broker deletes whole segments, so a segment is a small share of what is retained. */
const segmentFor = (bytes: number) => Math.min(Math.max(Math.ceil(bytes / 10), 16 * KIB), 8 * MIB);

function bytesToKeep(station: Station): number {
  const { maxBytes = Infinity, maxMessages = Infinity } = station.retention ?? {};
  // Twice the need, since the oldest segment goes whole even if some of the newest messages are in it.
  const forCount = 2 * maxMessages * (maxMessageBytesOf(station) + OVERHEAD_BYTES) + 32 * KIB;
  return Math.min(maxBytes, forCount);
}

export async function declareStream(channel: Channel, station: Station): Promise<void> {
  const { maxAgeMs } = station.retention ?? {};
  const bytes = bytesToKeep(station);
  await channel.assertQueue(station.name, {
    arguments: {
      'x-queue-type': 'stream',
      'x-stream-max-segment-size-bytes': segmentFor(bytes),
      'x-max-length-bytes': bytes === Infinity ? undefined : bytes,
      'x-max-age': maxAgeMs === undefined ? undefined : `${Math.ceil(maxAgeMs / 1000)}s`,
    },
  });
}

export const startingAt = (offset: number | 'first' | 'last') => ({
  arguments: { 'x-stream-offset': typeof offset === 'number' ? { '!': 'long', value: offset } : offset },
});

/** The offset that the next message will have. AMQP cannot ask, so this reads the last batch that was written. */
export async function findEnd(link: Link, stream: string): Promise<number> {
  let end = 0;
  await link.onSpareChannel(async (channel) => {
    await channel.prefetch(65_535);
    const note = (message: Message | null) => (end = message ? offsetOf(message) + 1 : end);
    const { consumerTag } = await channel.consume(stream, note, startingAt('last'));
    // The broker answers in turn, so the batch has come by the time that this has.
    await channel.checkQueue(stream);
    await channel.cancel(consumerTag);
  });
  return end;
}
