import type { AppLocation, Viewer } from '@warren/contracts';
import { isWarrenCookie, isWebSocketUpgrade, REQUEST_ID_HEADER, requestIdOf } from '@warren/runtime';
import { endToEndHeaders } from '../forwarding/headers.ts';
import type { Admitted } from './admission.ts';
import type { Visit } from './visit.ts';

export type Headers = Record<string, string | string[]>;

/** What only Warren may say. `proxy` would become HTTP_PROXY in a CGI program. */
const WARRENS_TO_SAY = /^(?:x-auth-.*|x-warren-.*|x-forwarded-.*|forwarded|x-real-ip|x-request-id|proxy(?:-.*)?)$/;
/** A page is rewritten, so it must come whole. */
const CONDITIONAL = /^if-(?:none-match|modified-since)$/;

/** CGI, WSGI, PHP and Rack read `X_Auth_User_Id` and `X.Auth.User.Id` as `X-Auth-User-Id`. */
const asServersRead = (name: string) => name.replace(/[^a-z\d]/g, '-');

/** ASCII stays as it is, and `decodeURIComponent` gives any text back. */
const encoded = (text: string) => text.toWellFormed().replace(/[^ -$&-~]+/g, encodeURIComponent);

export function authHeaders({ makerId }: AppLocation, viewer: Viewer | undefined): Record<string, string> {
  const { userId = '', email = '', role } = viewer?.actor ?? {};
  const isAdmin = role === 'owner' || role === 'admin';
  return {
    'x-auth-user-id': userId,
    'x-auth-user-email': encoded(email),
    'x-auth-user-name': encoded(viewer?.name ?? email),
    'x-auth-app-role': isAdmin ? 'admin' : userId === makerId ? 'developer' : 'app',
    'x-auth-platform-role': isAdmin ? 'admin' : viewer ? 'user' : '',
    'x-auth-authenticated': String(viewer !== undefined),
  };
}

/** The headers that the app gets. */
export function headersForApp(visit: Visit, { app, viewer, keyHeaders }: Admitted, address: string): Headers {
  const { request, grant, root, isNavigation } = visit;
  const { origin, host, protocol } = new URL(visit.origin);
  const isDropped = (name: string) =>
    name === 'cookie' ||
    keyHeaders.includes(name) ||
    WARRENS_TO_SAY.test(asServersRead(name)) ||
    (isNavigation && CONDITIONAL.test(name));
  const cookie = (request.headers.cookie ?? '')
    .split(/; */)
    .filter((pair) => pair && !isWarrenCookie(pair))
    .join('; ');
  // Only the app's own pages have its grant. Their sandbox makes them look foreign, which the app might refuse.
  const isOwnPage = grant !== undefined && viewer !== undefined && request.headers.origin === 'null';
  return {
    ...Object.fromEntries(Object.entries(endToEndHeaders(request)).filter(([name]) => !isDropped(name))),
    ...(cookie && { cookie }),
    ...(isOwnPage && { origin, 'sec-fetch-site': 'same-origin' }),
    ...(isNavigation && { 'accept-encoding': 'identity' }),
    ...(isWebSocketUpgrade(request) && { connection: 'Upgrade', upgrade: 'websocket' }),
    ...authHeaders(app, viewer),
    [REQUEST_ID_HEADER]: requestIdOf(request),
    'x-forwarded-for': address,
    'x-forwarded-host': host,
    'x-forwarded-proto': protocol.slice(0, -1),
    'x-forwarded-prefix': root,
  };
}
