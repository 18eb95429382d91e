import type { LookupFunction } from 'node:net';
import { unescape } from 'node:querystring';
import type { ConnectionOptions } from 'node:tls';
import { credentials } from 'amqplib';

export interface DialOptions {
  /** For `amqps://`: a private authority, a client certificate, or the name to expect. The certificate is checked. */
  tls?: Pick<
    ConnectionOptions,
    'ca' | 'cert' | 'key' | 'pfx' | 'passphrase' | 'servername' | 'minVersion' | 'rejectUnauthorized'
  >;
  /** Resolves the broker's name at each attempt to connect, and may refuse it. Node does not ask it about an IP address. */
  lookup?: LookupFunction;
}

/** How to dial the broker. The login is decoded here, because amqplib reads a URL's escapes as Latin-1 and not UTF-8. */
export function socketOptions(url: string, { tls, lookup }: DialOptions = {}) {
  const { username, password } = new URL(url);
  const login = username ? { credentials: credentials.plain(unescape(username), unescape(password)) } : {};
  return { ...tls, ...(lookup && { lookup }), noDelay: true, timeout: 5000, ...login };
}
