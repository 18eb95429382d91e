import type { Channel, Message } from 'amqplib';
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
