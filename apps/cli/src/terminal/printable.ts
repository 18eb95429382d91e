import { stringifyJson } from '@warren/contracts';

// Control characters, and those that break a line or reorder the text around them.
const ACTIVE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu;

const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line on which nothing acts on the terminal. */
export const printable = (text: string): string =>
  text.replace(ACTIVE, (character) => (character === '\n' ? '\\n' : escape(character)));

/** The same for text whose own lines and tabs are meant. */
export const printableLines = (text: string): string =>
  text
    .replaceAll('\r\n', '\n')
    .replace(ACTIVE, (character) => ('\n\t'.includes(character) ? character : escape(character)));

/** The escapes are JSON's own, so the value is unchanged. */
export const printableJson = (value: unknown, indent?: number): string => printableLines(stringifyJson(value, indent));
