import { hash, timingSafeEqual } from 'node:crypto';

/** Compares hashes, so that the time taken tells neither the content nor the length. */
export const isSameSecret = (given: string, expected: string): boolean =>
  timingSafeEqual(hash('sha256', given, 'buffer'), hash('sha256', expected, 'buffer'));
