import type { Readable } from 'node:stream';

const MOST_BYTES = 1024 * 1024;

/**
 * Starts to read at once. Each call of the result gives all that has arrived since the last, or nothing at the end.
 * A stream's own iterator would drop what it holds when the connection breaks, and here that comes before the error.
 */
export function readAhead(stream: Readable): () => Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  let end: { error?: Error } | undefined;
  let wake = (): void => undefined;
  const finish = (error?: Error) => {
    end ??= { error };
    wake();
  };
  stream.on('end', finish).on('error', finish);
  stream.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    if ((size += chunk.length) >= MOST_BYTES) stream.pause();
    wake();
  });
  if (stream.errored) finish(stream.errored);

  return async () => {
    if (chunks.length === 0 && !end) await new Promise<void>((resolve) => (wake = resolve));
    if (chunks.length === 0 && end?.error) throw end.error;
    const arrived = chunks.length === 0 ? undefined : Buffer.concat(chunks.splice(0));
    size = 0;
    stream.resume();
    return arrived;
  };
}
