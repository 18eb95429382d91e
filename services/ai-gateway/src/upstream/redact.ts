import { unescape } from 'node:querystring';
import type { Target } from './target.ts';

const HIDDEN = '[redacted]';
const MOST_CHARACTERS = 1000;
const PIECE = 6;
/** Providers show this much of each end of a key, as in `sk-a***wxyz`. */
const END = 4;

function secretsOf({ apiKey, baseUrl = '' }: Target): string[] {
  const url = URL.parse(baseUrl);
  const inUrl = url ? [unescape(url.password), ...url.searchParams.values()] : [];
  return [apiKey ?? '', ...inUrl].filter(Boolean);
}

/** As it is, in a URL, and in base64 from each of the three offsets at which it may start. */
const formsOf = (secret: string) => [
  secret,
  encodeURIComponent(secret.toWellFormed()),
  ...[0, 1, 2].map((skipped) => Buffer.from(secret.slice(skipped)).toString('base64')),
];

/** A server's words, shortened, and without any word that holds a piece of the target's credentials. */
export function redact(text: string, target: Target): string {
  const secrets = secretsOf(target);
  const forms = secrets.flatMap(formsOf).join('\n');
  const ends = secrets.flatMap((secret) => [secret.slice(0, END), secret.slice(-END)]);
  const holdsPiece = (word: string) =>
    ends.some((end) => word.includes(end)) ||
    Array.from({ length: word.length - PIECE + 1 }, (_, at) => word.slice(at, at + PIECE)).some((piece) =>
      forms.includes(piece),
    );
  return secrets
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
    .slice(0, MOST_CHARACTERS)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[^ "'`]+/g, (word) => (holdsPiece(word) ? HIDDEN : word))
    .toWellFormed()
    .trim();
}
