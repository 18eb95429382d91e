import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** Only the standard notations, and `::ffff:a.b.c.d` as the IPv4 address that it is. */
export function parseAddress(text: string): Address | undefined {
  const [withoutZone = ''] = text.split('%');
  return isIP(withoutZone) === 0 ? undefined : ipaddr.process(withoutZone);
}

const MAPPED_PREFIX_BITS = 96;

function parseRange(entry: string): [Address, number] {
  const [, written = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry.trim()) ?? [];
  const address = parseAddress(written);
  const width = address?.kind() === 'ipv4' ? 32 : 128;
  const isMapped = width === 32 && isIP(written) === 6;
  const bits = prefix === undefined ? width : Number(prefix) - (isMapped ? MAPPED_PREFIX_BITS : 0);
  if (!address || bits < 0 || bits > width) throw new SyntaxError(`"${entry}" is not an IP address or a CIDR range.`);
  return [address, bits];
}

/** A list of addresses and CIDR ranges. A faulty entry throws a `SyntaxError`. */
export class AddressRanges {
  private readonly ranges: [Address, number][];

  constructor(entries: readonly string[]) {
    this.ranges = entries.map(parseRange);
  }

  get isEmpty(): boolean {
    return this.ranges.length === 0;
  }

  includes(text: string): boolean {
    const address = this.isEmpty ? undefined : parseAddress(text);
    if (!address) return false;
    return this.ranges.some(([network, bits]) => network.kind() === address.kind() && address.match(network, bits));
  }
}
