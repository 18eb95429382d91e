import type { Json } from '@warren/contracts';
import { z } from 'zod';
import { withUids } from './uid-ranges.ts';

const FINGERPRINTS_KEPT = 2000;

const cursorSchema = z.object({
  uidValidity: z.string().default(''),
  /** A set, and not the highest UID: an old mail may be flagged later, and one that failed is tried again. */
  handled: z.array(z.tuple([z.int(), z.int()])).default([]),
  /** Stored in a run, and not yet marked as read. */
  unmarked: z.array(z.int()).default([]),
  /** Mail from this UID on counts as recent. */
  recentFrom: z.int().nullable().default(null),
  /** Of the latest mails that were handled, under this UIDVALIDITY and under earlier ones. */
  fingerprints: z.array(z.string()).default([]),
  renumbered: z.array(z.string()).default([]),
});
export type MailCursor = z.infer<typeof cursorSchema>;

/** A new UIDVALIDITY voids every UID. The fingerprints keep the same mails from being delivered under new ones. */
export function cursorFor(uidValidity: string, stored: Json): MailCursor {
  const cursor = cursorSchema.parse(stored ?? { uidValidity });
  if (cursor.uidValidity === uidValidity) return cursor;
  const renumbered = [...new Set([...cursor.renumbered, ...cursor.fingerprints])].slice(-FINGERPRINTS_KEPT);
  return cursorSchema.parse({ uidValidity, renumbered });
}

export function withHandled(cursor: MailCursor, mails: { uid: number; fingerprint: string }[]): MailCursor {
  const uids = mails.map(({ uid }) => uid);
  const fingerprints = [...cursor.fingerprints, ...mails.map(({ fingerprint }) => fingerprint)];
  return { ...cursor, handled: withUids(cursor.handled, uids), fingerprints: fingerprints.slice(-FINGERPRINTS_KEPT) };
}
