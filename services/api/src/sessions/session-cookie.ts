import type { IncomingMessage } from 'node:http';
import type { StartedSession } from '@warren/contracts';
import { parseCookie, stringifySetCookie } from 'cookie';

/** `__Host-` keeps a sibling domain from planting one. Cookies ignore ports, and instances run side by side. */
export function cookieNameAt(origin: string): string {
  const { protocol, port } = new URL(origin);
  return `${protocol === 'https:' ? '__Host-' : ''}warren_session${port && `_${port}`}`;
}

export const sessionTokenOf = ({ headers }: IncomingMessage, origin: string): string | undefined =>
  headers.cookie ? parseCookie(headers.cookie)[cookieNameAt(origin)] : undefined;

/** A `Set-Cookie`. Its priority keeps an app's many cookies from pushing it out of the browser. */
export const sessionCookie = (origin: string, { token, expiresAt }: StartedSession): string =>
  stringifySetCookie({
    name: cookieNameAt(origin),
    value: token,
    expires: new Date(expiresAt),
    path: '/',
    httpOnly: true,
    sameSite: 'lax',
    secure: origin.startsWith('https:'),
    priority: 'high',
  });

export const endedSessionCookie = (origin: string): string =>
  sessionCookie(origin, { token: '', expiresAt: new Date(0).toISOString() });
