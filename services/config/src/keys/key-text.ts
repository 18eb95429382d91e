import { randomBytes } from 'node:crypto';
import { hashApiKey } from '@warren/contracts';

/** Hex, so that a double click selects all of it. The marker lets a secret scanner recognise a leaked one. */
export function generateKey(): { key: string; hash: string; prefix: string } {
  const key = `wrn_${randomBytes(32).toString('hex')}`;
  return { key, hash: hashApiKey(key), prefix: key.slice(0, 12) };
}
