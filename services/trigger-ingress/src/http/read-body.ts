import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, zstdDecompress } from 'node:zlib';
import { readBytes } from '@warren/runtime';
import { rejectInput, rejectOpenly } from '../deliveries/rejection.ts';
import { type Call, headerOf } from './call.ts';

type Decompressor = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const decompressors = new Map<string, Decompressor>([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
  ['zstd', promisify(zstdDecompress)],
]);

/** `limit` words it for a trigger that has no `maxBodySize`. */
const tooLarge = (maxBytes: number, limit = `the trigger's maxBodySize of ${maxBytes} bytes`) =>
  rejectOpenly(413, 'TooLarge', `The body is larger than ${limit}.`);

export const rejectBody = (message: string) => rejectInput([{ field: 'body', message }]);
export const hungUp = () => rejectBody('The sender hung up before it was read.');

/** The bytes as they were sent. */
export const readBody = (
  { request, holdBytes }: Pick<Call, 'request' | 'holdBytes'>,
  maxBytes: number,
  limit?: string,
) => readBytes(request, maxBytes, { tooLarge: () => tooLarge(maxBytes, limit), hungUp }, holdBytes);

/** Undoes `Content-Encoding`, within the same limit. Gives `bytes` itself if there is none. */
export async function decompress(call: Call, bytes: Buffer, maxBytes: number, limit?: string): Promise<Buffer> {
  const encoding = headerOf(call, 'content-encoding')?.toLowerCase() ?? 'identity';
  if (encoding === 'identity' || bytes.length === 0) return bytes;
  const expand = decompressors.get(encoding);
  if (!expand) {
    const known = [...decompressors.keys()].join(', ');
    throw rejectOpenly(415, 'InvalidInput', `The Content-Encoding is not one of ${known}.`);
  }
  const expanded = await expand(bytes, { maxOutputLength: maxBytes }).catch((error: unknown) => {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? tooLarge(maxBytes, limit) : rejectBody(`Is not valid ${encoding} data.`);
  });
  call.holdBytes?.(expanded.length);
  return expanded;
}
