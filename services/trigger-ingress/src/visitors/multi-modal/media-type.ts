import type { InputType } from '@warren/contracts';
import { fileTypeFromBuffer } from 'file-type';

/** Enough to tell an office document from any other ZIP file. */
const HEAD_BYTES = 64 * 1024;

/** Signatures so short that a text may begin with them too. */
const WORD_LIKE_SIGNATURE = /^(?:BM|MZ|MAC |MP\+|GIF(?!8))/;

export interface Identified {
  type: Exclude<InputType, 'text'>;
  contentType: string;
  extension?: string;
  isEmpty: boolean;
  /** All of them, the head included. */
  bytes: AsyncIterable<Uint8Array>;
}

/** Browsers record speech as WebM, whose signature is that of video. Its header names the codec of each track. */
function isSoundOnly(head: Buffer): boolean {
  const header = head.toString('latin1', 0, 1024);
  return /A_(?:OPUS|VORBIS)/.test(header) && !/V_(?:VP|AV1|MPEG)/.test(header);
}

function isText(head: Buffer): boolean {
  try {
    // As a stream, because the head may end inside a character.
    return !new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true }).includes('\0');
  } catch {
    return false;
  }
}

async function typeOf(head: Buffer): Promise<{ mime: string; ext?: string }> {
  // A damaged file is still a file.
  const found = await fileTypeFromBuffer(head).catch(() => undefined);
  if (found?.mime === 'video/webm' && isSoundOnly(head)) return { mime: 'audio/webm', ext: 'webm' };
  if (found && !(isText(head) && WORD_LIKE_SIGNATURE.test(head.toString('latin1', 0, 4)))) return found;
  return isText(head) ? { mime: 'text/plain', ext: 'txt' } : { mime: 'application/octet-stream' };
}

/** Finds the type from the first bytes. Neither the name nor the type that the sender claims has a say. */
export async function identify(source: AsyncIterable<Uint8Array>): Promise<Identified> {
  const chunks = source[Symbol.asyncIterator]();
  const first: Uint8Array[] = [];
  let size = 0;
  while (size < HEAD_BYTES) {
    const next = await chunks.next();
    if (next.done) break;
    first.push(next.value);
    size += next.value.length;
  }
  async function* bytes() {
    yield* first.splice(0);
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  const { mime, ext } = await typeOf(Buffer.concat(first, Math.min(size, HEAD_BYTES)));
  const type = (['image', 'audio'] as const).find((each) => mime.startsWith(`${each}/`)) ?? 'file';
  return { type, contentType: mime, extension: ext, isEmpty: size === 0, bytes: bytes() };
}
