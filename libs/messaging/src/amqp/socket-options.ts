import { unescape } from 'node:querystring';
import { credentials } from 'amqplib';

/** How to dial the broker. The login is decoded here, because amqplib reads a URL's escapes as Latin-1 and not UTF-8. */
export function socketOptions(url: string) {
  const { username, password } = new URL(url);
  const login = username ? { credentials: credentials.plain(unescape(username), unescape(password)) } : {};
  return { noDelay: true, timeout: 5000, ...login };
}
