import { createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { hashApiKey, Refusal } from '@warren/contracts';

export const CSRF_HEADER = 'X-Warren-CSRF';

/**
 * Whether a page that is not Warren's made the request. An app's page is such a one, because of its sandbox. Browsers
 * send `Sec-Fetch-Site` only over HTTPS and to loopback, and `Origin` with all that may change something.
 */
export function isFromElsewhere({ headers }: IncomingMessage, origin: string): boolean {
  const site = headers['sec-fetch-site'];
  if (site) return site !== 'same-origin' && site !== 'none';
  if (headers.origin === undefined) return false;
  const sender = URL.parse(headers.origin);
  return !sender || (sender.origin !== new URL(origin).origin && sender.host !== headers.host);
}

export function requireOwnPage(request: IncomingMessage, origin: string): void {
  if (isFromElsewhere(request, origin)) throw new Refusal('Forbidden', "Only Warren's own pages may do this.");
}

export const csrfTokenOf = (sessionToken: string): string =>
  createHmac('sha256', sessionToken).update('csrf').digest('base64url');

export function requireCsrfToken(sessionToken: string, given: string | undefined): void {
  const digest = (text: string) => Buffer.from(hashApiKey(text));
  if (!timingSafeEqual(digest(given ?? ''), digest(csrfTokenOf(sessionToken)))) {
    throw new Refusal('Forbidden', `With a session, send the csrfToken of GET /auth/session as ${CSRF_HEADER}.`);
  }
}
