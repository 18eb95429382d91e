import { createReadStream } from 'node:fs';
import { getSystemErrorMessage } from 'node:util';
import { decodeText } from '@warren/contracts';
import { Failure, messageOf } from '../failure.ts';

export const STDIN = '-';

export const nameOfFile = (file: string): string => (file === STDIN ? '<stdin>' : file);

/** Without the path and the system call, which Node's own message repeats. */
export function reasonOf(error: unknown): string {
  const { errno } = Object(error) as NodeJS.ErrnoException;
  return errno === undefined ? messageOf(error) : getSystemErrorMessage(errno);
}

/** Stops at the limit, so that neither a huge file nor an endless pipe fills the memory. */
async function readBytes(file: string, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of (file === STDIN ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
    length += chunk.length;
    // UTF-16 and CRLF can each double the bytes of a text, so the exact check is left to whoever gets it.
    if (length > maxBytes * 4) throw new Error(`it is larger than the limit of ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const decodeExactly = (bytes: Buffer) => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);

/** A file or standard input, the same whichever editor saved it. With `raw`, it must be UTF-8 and nothing changes. */
export async function readText(file: string, maxBytes: number, { raw = false } = {}): Promise<string> {
  try {
    const bytes = await readBytes(file, maxBytes);
    return raw ? decodeExactly(bytes) : decodeText(bytes).replaceAll('\r\n', '\n');
  } catch (cause) {
    throw new Failure(`Cannot read ${nameOfFile(file)}: ${reasonOf(cause)}.`, { cause });
  }
}
