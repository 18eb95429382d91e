import type { IncomingMessage } from 'node:http';

// `expect` is among them because this server has answered it already.
const HOP_BY_HOP = ['connection', 'keep-alive', 'proxy-connection', 'te', 'trailer', 'upgrade', 'expect'];
// These stay even if `Connection` names them. Without its framing, a body would be read as the next request.
const FRAMING = ['content-length', 'transfer-encoding', 'host'];

/** The headers that are meant for the far end, rather than for this one connection. */
export function endToEndHeaders({ headers, headersDistinct }: IncomingMessage): Record<string, string | string[]> {
  const named =
    headers.connection
      ?.toLowerCase()
      .split(',')
      .map((name) => name.trim()) ?? [];
  const kept = Object.entries(headersDistinct).flatMap(([name, values = []]): [string, string | string[]][] => {
    if (FRAMING.includes(name)) return [[name, String(headers[name])]];
    if (HOP_BY_HOP.includes(name) || named.includes(name)) return [];
    return [[name, values.length > 1 ? values : String(values[0])]];
  });
  // Node garbles a Content-Disposition that is not ASCII if it comes after the length.
  const isLength = ([name]: [string, unknown]) => Number(name === 'content-length');
  return Object.fromEntries(kept.sort((a, b) => isLength(a) - isLength(b)));
}
