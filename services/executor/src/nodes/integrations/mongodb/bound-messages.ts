// @ts-expect-error The driver has no types for its inner modules.
import { BufferPool } from 'mongodb/lib/utils.js';

const HEADER_BYTES = 16;
/** MongoDB's own `maxMessageSizeBytes`. */
const MOST_BYTES = 48_000_000;

/** How the driver then words it. */
export const BAD_LENGTH = 'Message size cannot be negative';

interface Buffers {
  getInt32: (this: Buffers) => number | null;
}

/**
 * The driver believes the length that a message starts with: it holds up to 2 GB, and at 0 it loops until the heap is
 * gone. It has no option for this and TLS hides it from the tunnel, so such a length is turned into one that it refuses.
 */
export function boundMessageLengths(): void {
  const { prototype } = BufferPool as { prototype: Buffers };
  const readLength = prototype.getInt32;
  prototype.getInt32 = function () {
    const length = readLength.call(this);
    return length !== null && (length < HEADER_BYTES || length > MOST_BYTES) ? -1 : length;
  };
}
