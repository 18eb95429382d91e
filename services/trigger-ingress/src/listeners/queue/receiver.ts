import { createHash } from 'node:crypto';
import { type QueueConfig, Refusal } from '@warren/contracts';
import { PermanentFailure, type QueueContext } from '@warren/messaging';
import { type Finding, ListenerFault, type Turn } from '../listener.ts';
import { Batches } from './batches.ts';
import { readMessage, UnreadableMessage } from './read-message.ts';

const ignore = () => undefined;

/**
 * What a message that comes again is known by. Without an id it cannot be told from its twin, and an id alone is not
 * enough, since some senders count from 1 at each start, or give all of an order's events the order's number.
 */
function keyOf(bytes: Buffer, { messageId, routingKey }: QueueContext): string | undefined {
  if (!messageId) return undefined;
  return createHash('sha256')
    .update(JSON.stringify([messageId, routingKey]))
    .update(bytes)
    .digest('base64url');
}

/** Turns the messages of one connection into runs. */
export class Receiver {
  private readonly batches = new Batches<Finding>((findings) => this.turn.store(null, findings));
  private lastRead: Promise<unknown> = Promise.resolve();
  private unreadable = 0;
  private hasToldOfHeld = false;

  constructor(
    private readonly config: QueueConfig,
    private readonly turn: Turn,
    private readonly end: (cause: unknown) => void,
  ) {}

  /** The message is acknowledged when this resolves. */
  readonly handle = async (bytes: Uint8Array, context: QueueContext): Promise<void> => {
    try {
      await this.store(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), context);
    } catch (error) {
      if (error instanceof PermanentFailure) throw error;
      this.end(error);
      // The fault is Warren's, and this code does not count against the message.
      throw new Refusal('Unavailable', 'The message could not be stored.');
    }
  };

  /** A message that cannot become a dead letter stays unacknowledged, and takes up one place of the prefetch. */
  onHeld(cause: string): void {
    if (this.unreadable === 0) return;
    if (this.unreadable >= this.config.prefetch) {
      this.end(
        new ListenerFault('QueueError', `Unreadable messages block the queue, as they cannot be moved. ${cause}`),
      );
    } else if (!this.hasToldOfHeld) {
      this.hasToldOfHeld = true;
      this.turn.report(`An unreadable message stays in its queue, as it cannot be moved. ${cause}`).catch(this.end);
    }
  }

  private async store(bytes: Buffer, context: QueueContext): Promise<void> {
    // One after another, so that messages join a batch in the order of their coming.
    const reading = this.lastRead.then(() => readMessage(bytes, context, this.config));
    this.lastRead = reading.then(ignore, ignore);
    try {
      const { output, size } = await reading;
      const key = this.config.deduplicate ? keyOf(bytes, context) : undefined;
      await this.batches.add({ output, eventType: context.routingKey, key }, size);
    } catch (error) {
      if (!(error instanceof UnreadableMessage)) throw error;
      const name = context.messageId ? `The message ${context.messageId}` : 'A message';
      await this.turn.report(`${name} goes to the dead letters. ${error.message}`);
      this.unreadable++;
      throw new PermanentFailure(error.message);
    }
  }
}
