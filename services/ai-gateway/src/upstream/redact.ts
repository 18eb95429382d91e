import type { Target } from './target.ts';

const HIDDEN = '[redacted]';
const MOST_CHARACTERS = 1000;
const PIECE = 6;
/** Providers show this much of each end of a key, as in `sk-a***wxyz`. */
const END = 4;

/** As it is, in a URL, and in base64 from each of the three offsets at which it may start. */
const formsOf = (secret: string) => [
  secret,
  encodeURIComponent(secret.toWellFormed()),
  ...[0, 1, 2].map((skipped) => Buffer.from(secret.slice(skipped)).toString('base64')),
];

const piecesOf = (word: string) =>
  Array.from({ length: word.length - PIECE + 1 }, (_, at) => word.slice(at, at + PIECE));

/** A server's words on one short line, without any word that holds a piece of the target's key. */
export function redact(text: string, { apiKey: key }: Target): string {
  const line = (key ? text.replaceAll(key, HIDDEN) : text)
    .slice(0, MOST_CHARACTERS)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .toWellFormed()
    .trim();
  if (!key) return line;
  const forms = formsOf(key).join('\n');
  const ends = [key.slice(0, END), key.slice(-END)];
  const holdsPiece = (word: string) =>
    ends.some((end) => word.includes(end)) || piecesOf(word).some((piece) => forms.includes(piece));
  return line.replace(/[^ "'`]+/g, (word) => (holdsPiece(word) ? HIDDEN : word));
}
