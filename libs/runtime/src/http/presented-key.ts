import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';

/** `X-API-Key` leads, because a gateway in front of Warren may use `Authorization` for a token of its own. */
export function presentedKey(headers: IncomingHttpHeaders): string | undefined {
  const bearer = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  const key = [headers['x-api-key']?.toString(), bearer].find(Boolean);
  if (key === undefined) return undefined;
  // Node reads a header as Latin-1, which is what fetch sends. curl sends UTF-8.
  const bytes = Buffer.from(key, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : key;
}
