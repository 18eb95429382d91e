import { v7 } from 'uuid';

const ID_BYTES = 16;
const pool = new Uint8Array(256 * ID_BYTES);
let used = pool.length;
let msecs = 0;
let seq = 0;

/** A UUIDv7 that sorts after the last. The library's own asks the system for each id's randomness, which is slow. */
export function nextId(): string {
  if (used === pool.length) {
    crypto.getRandomValues(pool);
    used = 0;
  }
  const random = pool.subarray(used, (used += ID_BYTES));
  const now = Date.now();
  // Each millisecond counts on from a random place, with room to spare in its 32 bits.
  if (now > msecs) [msecs, seq] = [now, new DataView(pool.buffer).getUint32(random.byteOffset) >>> 1];
  return v7({ random, msecs, seq: ++seq });
}
