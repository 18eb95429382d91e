import type { IncomingMessage } from 'node:http';
import type { ServiceContext } from '../service/definition.ts';

/** What stands before a path in the URL at which the caller reaches Warren. */
export function publicOrigin({ headers, socket }: IncomingMessage, { settings, url }: ServiceContext): string {
  if (settings.WARREN_PUBLIC_URL) return settings.WARREN_PUBLIC_URL;
  const isProxied = settings.WARREN_TRUSTED_PROXIES.includes(socket.remoteAddress ?? '');
  // Each proxy may append its own, so the first entry is the one that the caller used.
  const forwarded = (name: string) => (isProxied ? headers[name]?.toString().split(',')[0]?.trim() : undefined);
  const scheme = forwarded('x-forwarded-proto')?.toLowerCase() === 'https' ? 'https' : 'http';
  const host = forwarded('x-forwarded-host') ?? headers.host ?? '';
  return URL.parse(`${scheme}://${host}`)?.origin ?? url;
}
