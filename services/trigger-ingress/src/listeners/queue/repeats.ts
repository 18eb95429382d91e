import { createHash, randomBytes } from 'node:crypto';
import { type Json, stringifyJson } from '@warren/contracts';
import type { QueueContext } from '@warren/messaging';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { propertiesOf } from './read-message.ts';

const cursorSchema = z.object({
  /** The fingerprint and the key of each of the latest messages without an id, oldest first. */
  latest: z.array(z.tuple([z.string(), z.string()])).default([]),
  hasTwins: z.boolean().default(false),
});

/** What a message is known by. */
export type Identity = { messageId: string } | { fingerprint: string; redelivered: boolean };

export function identityOf(bytes: Uint8Array, context: QueueContext): Identity {
  const { messageId, redelivered } = context;
  if (messageId) return { messageId };
  const hash = createHash('sha256').update(stringifyJson(propertiesOf(context)));
  return { fingerprint: hash.update(bytes).digest('base64url').slice(0, 22), redelivered };
}

/**
 * Gives a message that comes again the key that it had before. It lasts for one connection.
 *
 * Without an id, that can only be one which was stored and not yet acknowledged, and there are at most `prefetch` of
 * those. But its twin, a second message with the same bytes, would look the same if it was on its way when the
 * connection broke. Losing that is worse than repeating the other, so the first twins end the guessing for good.
 */
export class Repeats {
  private readonly latest: Map<string, string>;
  private hasTwins: boolean;
  private readonly seen = new LRUCache<string, true>({ max: 10_000 });

  constructor(
    cursor: Json,
    private readonly prefetch: number,
  ) {
    const { latest, hasTwins } = cursorSchema.parse(cursor ?? {});
    this.latest = new Map(latest);
    this.hasTwins = hasTwins;
  }

  /** To be stored together with the messages that were given keys. */
  get cursor(): Json {
    return { latest: this.hasTwins ? [] : [...this.latest], hasTwins: this.hasTwins };
  }

  keyOf(identity: Identity): string | undefined {
    if ('messageId' in identity) return `id:${identity.messageId}`;
    const { fingerprint, redelivered } = identity;
    const known = this.latest.get(fingerprint);
    this.hasTwins ||= this.seen.has(fingerprint) || (known !== undefined && !redelivered);
    if (this.hasTwins) return undefined;
    const key = known ?? randomBytes(12).toString('base64url');
    this.seen.set(fingerprint, true);
    this.latest.delete(fingerprint);
    this.latest.set(fingerprint, key);
    // Twice over, since new messages may overtake those that the broker has taken back.
    for (const oldest of this.latest.keys()) {
      if (this.latest.size <= 2 * this.prefetch) break;
      this.latest.delete(oldest);
    }
    return key;
  }
}
