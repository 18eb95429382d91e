import type { IncomingMessage } from 'node:http';

/** Each service words these for its own clients. */
export interface BodyFaults {
  tooLarge: () => Error;
  hungUp: () => Error;
}

/**
 * `hold` is told of each piece, and may refuse it by throwing. After a refusal the rest is read and dropped: closing the
 * socket would keep the refusal from the client.
 */
export function readBytes(
  request: IncomingMessage,
  maxBytes: number,
  faults: BodyFaults,
  hold?: (bytes: number) => void,
): Promise<Buffer> {
  if (request.destroyed) return Promise.reject(faults.hungUp());
  if (Number(request.headers['content-length']) > maxBytes) return Promise.reject(faults.tooLarge());
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on('data', function collect(chunk: Buffer) {
      try {
        length += chunk.length;
        if (length > maxBytes) throw faults.tooLarge();
        hold?.(chunk.length);
        chunks.push(chunk);
      } catch (error) {
        request.off('data', collect);
        chunks.length = 0;
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is the caller's own error
        reject(error);
      }
    });
    // The listeners last as long as the reply, which may be a long stream, so they let go of the chunks.
    request.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
    request.on('close', () => {
      if (!request.readableEnded) reject(faults.hungUp());
    });
  });
}
