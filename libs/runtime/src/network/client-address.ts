import type { IncomingMessage } from 'node:http';
import { type AddressRanges, parseAddress } from './address-ranges.ts';

// Some proxies add the port: `1.2.3.4:56` or `[::1]:56`.
const withoutPort = (hop: string) => hop.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');

/**
 * Who sent the request. `X-Forwarded-For` is read from the right, and only for as long as a trusted proxy vouches for
 * the next entry, because the sender wrote whatever stands further left.
 */
export function clientAddress(
  { socket, headers }: Pick<IncomingMessage, 'headers'> & { socket: { remoteAddress?: string } },
  trustedProxies: AddressRanges,
): string {
  let address = (socket.remoteAddress ?? 'unknown').replace(/^::ffff:(?=\d+\.)/, '');
  if (trustedProxies.isEmpty) return address;
  const hops = headers['x-forwarded-for']?.toString().split(',') ?? [];
  for (const hop of hops.reverse()) {
    if (!trustedProxies.includes(address)) break;
    address = parseAddress(withoutPort(hop))?.toString() ?? 'unknown';
  }
  return address;
}

/** What to count attempts by: an IPv4 address, or the /64 of an IPv6 one, since one subscriber has all of that. */
export function networkOf(address: string): string {
  const parsed = parseAddress(address);
  if (parsed?.kind() !== 'ipv6') return parsed?.toString() ?? address;
  return `${parsed.toNormalizedString().split(':', 4).join(':')}::/64`;
}
