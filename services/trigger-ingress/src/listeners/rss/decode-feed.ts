import { TextDecoder } from 'node:util';

/** The encoding that the first bytes give away: by a byte order mark, or by the zero half of a `<` in UTF-16. */
function evidentEncoding([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first === 0x3c && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second === 0x3c)) return 'utf-16be';
  return undefined;
}

function decodeAs(encoding: string, bytes: Buffer, fatal: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal }).decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * The HTTP charset outranks the XML declaration, as RFC 7303 has it. Servers often claim UTF-8 for every file, though,
 * so an encoding in which the bytes are not valid gives way to the next.
 */
export function decodeFeed(bytes: Buffer, contentType: string): string {
  const evident = evidentEncoding(bytes);
  if (evident) return new TextDecoder(evident).decode(bytes);
  const served = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType)?.[1];
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 1024))?.[1];
  // UTF-16 would have been evident.
  const named = [served, declared].flatMap((name) => (name && !/^utf-?16/i.test(name) ? [name] : []));
  for (const fatal of [true, false]) {
    for (const encoding of named.length > 0 ? named : ['utf-8', 'windows-1252']) {
      const text = decodeAs(encoding, bytes, fatal);
      if (text !== undefined) return text;
    }
  }
  const text = decodeAs('utf-8', bytes, true);
  if (text === undefined) throw new SyntaxError(`Its encoding, ${named.join(' or ')}, is not supported.`);
  return text;
}
