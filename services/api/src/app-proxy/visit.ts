import type { IncomingMessage, ServerResponse } from 'node:http';
import { basePathOf } from '../sessions/addresses.ts';

export const PROXY_ROOT = '/api/proxy';

const PROXY_URL = new RegExp(String.raw`^${PROXY_ROOT}/([^/?]+)(?:/~([\w-]{43})(?=[/?]|$))?(.*)$`);

/** One request to an app, as the caller made it. */
export interface Visit {
  request: IncomingMessage;
  response: ServerResponse;
  /** As `publicOrigin` gives it. */
  origin: string;
  appId: string;
  grant?: string;
  /** The path within the app, with the query. It lacks its first slash if the caller left that out. */
  rest: string;
  /** The app's path in the browser. */
  prefix: string;
  /** The same, with the grant if there is one. */
  root: string;
  /** Whether a browser will show the answer as a page. */
  isNavigation: boolean;
}

export const prefixOf = (origin: string, appId: string): string => `${basePathOf(origin)}${PROXY_ROOT}/${appId}`;

export const rootOf = (prefix: string, grant: string | undefined): string => (grant ? `${prefix}/~${grant}` : prefix);

/** Over plain HTTP, browsers send no `Sec-Fetch-` headers, but they do ask for an upgrade with each page. */
export function isNavigation({ headers, method }: IncomingMessage): boolean {
  const mode = headers['sec-fetch-mode'];
  if (mode) return mode === 'navigate';
  return headers['upgrade-insecure-requests'] === '1' && (method !== 'GET' || headers.origin === undefined);
}

export function readVisit(request: IncomingMessage, response: ServerResponse, origin: string): Visit {
  const [, appId = '', grant, rest = ''] = PROXY_URL.exec(request.url ?? '') ?? [];
  const prefix = prefixOf(origin, appId);
  const root = rootOf(prefix, grant);
  return { request, response, origin, appId, grant, rest, prefix, root, isNavigation: isNavigation(request) };
}

export const withSlash = (rest: string): string => (rest.startsWith('/') ? rest : `/${rest}`);

export const isUnder = (path: string, prefix: string): boolean =>
  path.startsWith(prefix) && /^(?:[/?#]|$)/.test(path.slice(prefix.length));

/** Puts a path from the host's root into the app, with the grant. One that has the prefix does not get it twice. */
export function intoApp(path: string, { prefix, root }: Pick<Visit, 'prefix' | 'root'>): string {
  const within = isUnder(path, prefix) ? path.slice(prefix.length).replace(/^\/~[\w-]{43}(?=[/?#]|$)/, '') : path;
  return root + withSlash(within);
}
