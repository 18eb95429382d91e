import type { ConfirmChannel, Message } from 'amqplib';
import { depthOf, withChannels } from '../amqp/maintenance.ts';
import type { DialOptions } from '../amqp/socket-options.ts';
import { Topology } from '../amqp/topology.ts';
import { copyOf, deathIn, envelopeOf } from './envelope.ts';
import type { Envelope } from './queues.ts';

export interface QueuedDeadLetter extends Envelope {
  /** Where it failed, and where a replay sends it. */
  queue: string;
  reason: string;
  body: Buffer;
}

/** Without `queue` or `messageId`, every dead letter is meant. */
export interface DeadLetterFilter extends DialOptions {
  queue?: string;
  messageId?: string;
  /** At most this many, oldest first. */
  limit?: number;
}

const BROKER_REASONS: Partial<Record<string, string>> = {
  expired: 'It expired in its queue',
  delivery_limit: 'Its consumers were lost too many times',
  rejected: 'A consumer rejected it',
  maxlen: 'Its queue was full',
};

const queueOf = ({ fields }: Message) => fields.routingKey;

function reasonOf(topology: Topology, letter: Message): string {
  const { headers = {} } = letter.properties;
  const death = deathIn(letter, queueOf(letter));
  if (death) return BROKER_REASONS[death.reason] ?? death.reason;
  const reason: unknown = headers[topology.marksOf(queueOf(letter)).reason];
  return typeof reason === 'string' ? reason : 'Its destination was deleted while it was delayed';
}

/** Takes the letters one by one. Those that `visit` does not acknowledge go back when the channel closes. */
function visitLetters(
  url: string,
  { deadQueue }: Topology,
  filter: DeadLetterFilter,
  visit: (letter: Message, channel: ConfirmChannel) => unknown,
): Promise<void> {
  return withChannels(url, filter, async (open) => {
    const channel = await open();
    // Counted first, because a replayed letter that fails again comes straight back.
    const depth = await depthOf(channel, deadQueue);
    if (!depth) return;
    let wanted = filter.limit ?? Infinity;
    for (let left = depth.ready; left > 0 && wanted > 0; left--) {
      const letter = await channel.get(deadQueue);
      if (!letter) break;
      if (filter.queue !== undefined && filter.queue !== queueOf(letter)) continue;
      if (filter.messageId !== undefined && filter.messageId !== letter.properties.messageId) continue;
      wanted--;
      await visit(letter, channel);
    }
    await channel.close();
  });
}

/** Reads dead letters, and leaves them where they are. */
export async function listDeadLetters(url: string, namespace?: string, filter: DeadLetterFilter = {}) {
  const topology = new Topology({ namespace });
  const letters: QueuedDeadLetter[] = [];
  await visitLetters(url, topology, filter, (letter) =>
    letters.push({
      queue: queueOf(letter),
      reason: reasonOf(topology, letter),
      ...envelopeOf(letter),
      body: letter.content,
    }),
  );
  return letters;
}

/** Gives each dead letter back to the queue that it came from, with fresh retries. It is kept if that queue is gone. */
export async function replayDeadLetters(url: string, namespace?: string, filter: DeadLetterFilter = {}) {
  const topology = new Topology({ namespace });
  const outcome = { replayed: 0, kept: 0 };
  await visitLetters(url, topology, filter, async (letter, channel) => {
    const { failures, reason } = topology.marksOf(queueOf(letter));
    const keptBefore = outcome.kept;
    const keep = () => outcome.kept++;
    channel.on('return', keep);
    channel.sendToQueue(
      queueOf(letter),
      letter.content,
      copyOf(letter, { [failures]: undefined, [reason]: undefined }),
    );
    await channel.waitForConfirms();
    channel.off('return', keep);
    if (outcome.kept > keptBefore) return;
    channel.ack(letter);
    outcome.replayed++;
  });
  return outcome;
}

/** Deletes dead letters for good. */
export async function purgeDeadLetters(url: string, namespace?: string, filter: DeadLetterFilter = {}) {
  const outcome = { purged: 0 };
  await visitLetters(url, new Topology({ namespace }), filter, (letter, channel) => {
    channel.ack(letter);
    outcome.purged++;
  });
  return outcome;
}
