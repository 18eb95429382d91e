import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import type { Dispatcher } from 'undici';
import { EgressError } from './egress-error.ts';

const decompressors = new Map([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);

/** The whole body, decompressed. The limit holds both before and after decompression. */
export async function readBody({ headers, body }: Dispatcher.ResponseData<unknown>, maxBytes: number): Promise<Buffer> {
  const tooLarge = () =>
    new EgressError('ResponseTooLarge', `The response is larger than the limit of ${maxBytes} bytes.`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const decompress = decompressors.get(String(headers['content-encoding']).toLowerCase());
  if (!decompress || size === 0) return bytes;
  return decompress(bytes, { maxOutputLength: maxBytes }).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
    // The server has answered, so a wrong label must not look like a failure that is worth another request.
    return bytes;
  });
}
