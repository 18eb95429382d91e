import { createHmac, timingSafeEqual } from 'node:crypto';
import type { WebhookConfig } from '@warren/contracts';
import type { Signature } from './providers/provider.ts';

export type SigningSettings = Pick<WebhookConfig, 'hashAlgorithm'> & { secret: string };

export function isSignedBy({ secret, hashAlgorithm }: SigningSettings, signature: Signature, bytes: Buffer): boolean {
  const hmac = createHmac(hashAlgorithm, secret).update(signature.prefix ?? '');
  const expected = Buffer.from(hmac.update(bytes).digest('hex'));
  return signature.digests.some((digest) => {
    const given = Buffer.from(digest.toLowerCase());
    return given.length === expected.length && timingSafeEqual(given, expected);
  });
}

/** What is wrong with the time that was signed, if the provider signs one. */
export function replayFault({ timestamp }: Signature, windowSeconds: number, nowMs: number): string | undefined {
  if (timestamp === undefined) return undefined;
  if (!/^\d{1,12}$/.test(timestamp)) return 'The signed time is not a number of seconds.';
  const age = Math.floor(nowMs / 1000) - Number(timestamp);
  if (Math.abs(age) <= windowSeconds) return undefined;
  const side = age > 0 ? 'past' : 'future';
  return `The signed time is ${Math.abs(age)} s in the ${side}, outside the replay window of ${windowSeconds} s.`;
}
