/** The path under which a reverse proxy serves Warren. It is empty unless `WARREN_PUBLIC_URL` has one. */
export const basePathOf = (origin: string): string => new URL(origin).pathname.replace(/\/$/, '');

export const signInPath = (origin: string, returnTo?: string): string =>
  `${basePathOf(origin)}/auth/sign-in${returnTo ? `?return=${encodeURIComponent(returnTo)}` : ''}`;

/** Where signing in through the provider begins. */
export function oidcPath(origin: string, returnTo?: string, organisation?: string): string {
  const query = new URLSearchParams({ ...(returnTo && { return: returnTo }), ...(organisation && { organisation }) });
  return `${basePathOf(origin)}/auth/oidc${query.size > 0 ? `?${query.toString()}` : ''}`;
}

/**
 * Where to go after signing in: a path of Warren's, whatever was asked for. It is never one of the management API,
 * which would take the redirect for a request of Warren's own page.
 */
export function safeReturn(origin: string, wanted: string | undefined): string {
  const base = basePathOf(origin);
  const url = wanted ? URL.parse(wanted, origin) : null;
  const isOwn = url?.origin === new URL(origin).origin && url.pathname.startsWith(`${base}/`);
  // A path that begins with two slashes would be read as a host.
  if (!isOwn || url.pathname.startsWith('//') || url.pathname.startsWith(`${base}/api/v1/`)) return `${base}/`;
  return url.pathname + url.search + url.hash;
}
