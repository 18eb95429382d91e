/** In UTF-8. */
export const byteLengthOf = (text: string): number => new TextEncoder().encode(text).length;

function encodingOf([first, second, third, fourth]: Uint8Array): string {
  // Half of its first character, or of its byte order mark, is zero. No decoder takes it, but the error can name it.
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return 'utf-32';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // UTF-16 without a byte order mark shows in the zero half of its first, ASCII, character.
  if (first && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  return 'utf-8';
}

/** A text file as editors save it: UTF-8 or UTF-16, with or without a BOM. Throws a `SyntaxError` for other bytes. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const state = encoding === 'utf-32' ? 'UTF-32, or not text at all' : `not valid ${encoding.toUpperCase()}`;
    throw new SyntaxError(`The text is ${state}. Save it as UTF-8`);
  }
}

/** For a line that a parser refused: what copying it from a page may have brought along, as a fix. */
export function pastingFix(line = ''): string | undefined {
  if (line.startsWith('```')) return 'Remove the Markdown fence around the text.';
  return line.includes('\u00a0') ? 'The line has a no-break space. Type a plain one in its place.' : undefined;
}
