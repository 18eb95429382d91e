import { hashApiKey, type Role } from '@warren/contracts';
import type { Work } from '../storage/changes.ts';
import { type Account, recordDeed } from './deeds.ts';
import { DAY_MS, fromNow, newToken } from './session-life.ts';
import { passwordLinks } from './tables.ts';

const LINK_LIFE_MS = 3 * DAY_MS;

/** Replaces the user's earlier link. */
export async function issuePasswordLink(work: Work, user: Account & { role: Role }) {
  const [token, expiresAt] = [newToken(), fromNow(LINK_LIFE_MS)];
  const link = { userId: user.id, tokenHash: hashApiKey(token), highestRole: user.role, expiresAt };
  await work.transaction.manager.upsert(passwordLinks, link, ['userId']);
  await recordDeed(work, 'PasswordLinkCreated', user);
  return { email: user.email, token, expiresAt };
}
