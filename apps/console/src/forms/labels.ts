import type { JsonObject } from '@warren/contracts';
import { sentenceCase } from '../ui/format.ts';
import { textOf } from './values.ts';

const INITIALS = /\b(?:ca|html|http|id|imap|ip|jwks|smtp|sse|ssl|tls|ttl|url)(?=s?\b)/gi;

/** `feedUrl` is "Feed URL", and `timeoutMs` "Timeout (ms)". */
export function labelOf(key: string, { title }: JsonObject): string {
  if (typeof title === 'string') return title;
  return sentenceCase(key)
    .replace(INITIALS, (initials) => initials.toUpperCase())
    .replace(/recaptcha/i, 'reCAPTCHA')
    .replace(/(?: in)? (ms|seconds|minutes)$/, ' ($1)')
    .replace(/ mb$/, ' (MB)');
}

/** The default, where there is one worth showing. */
export function placeholderOf(schema: JsonObject): string | undefined {
  const text = textOf(schema.default ?? undefined);
  return ['', '{}', '[]'].includes(text) ? undefined : text;
}
