/**
 * Cuts bytes into chunks of `size`. The last one is always shorter, so it may be empty.
 * All share one buffer: each is good only until the next is asked for.
 */
export async function* inChunks(bytes: AsyncIterable<Uint8Array>, size: number): AsyncGenerator<Buffer> {
  const chunk = Buffer.allocUnsafe(size);
  let filled = 0;
  for await (const piece of bytes) {
    for (let taken = 0; taken < piece.length;) {
      const fitting = piece.subarray(taken, taken + size - filled);
      chunk.set(fitting, filled);
      taken += fitting.length;
      filled = (filled + fitting.length) % size;
      if (filled === 0) yield chunk;
    }
  }
  yield chunk.subarray(0, filled);
}
