import type { IncomingMessage } from 'node:http';
import { isWarrenCookie } from '@warren/runtime';
import { endToEndHeaders } from '../forwarding/headers.ts';
import type { Admitted } from './admission.ts';
import type { Headers } from './request-headers.ts';
import { intoApp, type Visit, withSlash } from './visit.ts';

/** Without `allow-same-origin`, the browser gives the page an origin that equals no other, and so not Warren's. */
const SANDBOX = [
  'sandbox allow-scripts allow-forms allow-modals allow-downloads allow-pointer-lock allow-popups',
  'allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation',
].join(' ');

const DROPPED = new RegExp(
  `^(?:${[
    // A browser applies these to the whole origin or host.
    'clear-site-data|service-worker-allowed|strict-transport-security|alt-svc|nel|report-to|origin-agent-cluster',
    'accept-ch|critical-ch|set-login|use-as-dictionary|public-key-pins|expect-ct|set-cookie2',
    '(?:sec|secure)-session-.*',
    // A sandboxed page does not load under these, or cannot load its own files.
    'cross-origin-(?:opener|embedder|resource)-policy',
    // A web server in front of Warren would obey these, and fetch another path with the viewer's cookie.
    'x-accel-(?!buffering).*|x-sendfile|x-reproxy-url',
    // Warren's own, and the framing, which Node writes anew.
    'x-request-id|x-warren-.*|transfer-encoding',
  ].join('|')})$`,
);

const listOf = (value: string | string[] | undefined) => [value ?? []].flat();

/** A browser refuses a `__Host-` cookie that is confined to a path. */
function confinedCookies(cookies: string[], prefix: string): string[] {
  return cookies.flatMap((cookie) => {
    const [pair = '', ...attributes] = cookie.split(';');
    if (isWarrenCookie(pair) || !/^\s*[^\s=][^=]*=/.test(pair)) return [];
    const kept = attributes.filter((attribute) => !/^\s*(?:path|domain|priority)\s*(?:=|$)/i.test(attribute));
    return [[pair, ...kept, ` Path=${prefix}`].join(';')];
  });
}

/** A redirect may go to another site, but on Warren's host it stays within the app, however it is written. */
function confinedLocation(location: string, visit: Visit, { app }: Admitted): string {
  const { host, hostname, origin } = new URL(visit.origin);
  // Against the app's own idea of the address, so that `..` stops at the app's root.
  const url = URL.parse(location, origin + withSlash(visit.rest));
  if (!url) return `${visit.root}/`;
  const ownHosts = [host, hostname, visit.request.headers.host, app.target && new URL(app.target.url).host];
  return ownHosts.includes(url.host) ? intoApp(url.pathname + url.search + url.hash, visit) : url.href;
}

/** What a viewer is shown must not be kept by a cache that others share. */
function privately(cacheControl: string[]): string {
  const directives = cacheControl.flatMap((value) => value.split(',')).map((directive) => directive.trim());
  return ['private', ...directives.filter((one) => one && !/^(?:public|private|s-maxage=.*)$/i.test(one))].join(', ');
}

/** To the browser, each call from a sandboxed page to its own app crosses origins. The cookie never counts for these. */
export function corsHeaders({ request }: Visit): Record<string, string> {
  if (request.headers.origin !== 'null') return {};
  return { 'access-control-allow-origin': 'null', 'access-control-allow-credentials': 'true' };
}

/** The headers that the caller gets. */
export function headersFromApp(answer: IncomingMessage, visit: Visit, admitted: Admitted): Headers {
  const headers = Object.fromEntries(Object.entries(endToEndHeaders(answer)).filter(([name]) => !DROPPED.test(name)));
  const { location } = answer.headers;
  const isSandboxed = visit.request.headers.origin === 'null';
  return {
    ...headers,
    ...corsHeaders(visit),
    ...(isSandboxed && { 'access-control-expose-headers': Object.keys(headers).join(', ') }),
    ...(location !== undefined && { location: confinedLocation(location, visit, admitted) }),
    ...(admitted.viewer && { 'cache-control': privately(listOf(headers['cache-control'])) }),
    'set-cookie': confinedCookies(listOf(headers['set-cookie']), visit.prefix),
    // A browser enforces every policy, so the app's own can only add to this.
    'content-security-policy': [...listOf(headers['content-security-policy']), SANDBOX],
    // An address may hold a grant.
    'referrer-policy': 'no-referrer',
    vary: [...listOf(headers.vary), 'Origin, Sec-Fetch-Mode'].join(', '),
  };
}
