import ipaddr from 'ipaddr.js';
import { AddressRanges, parseAddress } from './address-ranges.ts';

const HOST_NAME = /^(?:\*\.)?(?:[\w-]+\.)*[a-z][\w-]*\.?$/i;
const GLOBAL_UNICAST = new AddressRanges(['2000::/3']);
/** Azure's host agent, which has an address that is otherwise public. */
const PLATFORM_ADDRESSES = new AddressRanges(['168.63.129.16']);

const canonical = (host: string) => host.toLowerCase().replace(/\.$/, '');

function isPublic(text: string): boolean {
  const address = parseAddress(text);
  if (!address) return false;
  // NAT64 reaches the IPv4 address in its last four bytes.
  if (address.kind() === 'ipv6' && address.match(ipaddr.parse('64:ff9b::'), 96)) {
    return isPublic(address.toByteArray().slice(12).join('.'));
  }
  if (address.range() !== 'unicast') return false;
  return address.kind() === 'ipv6' ? GLOBAL_UNICAST.includes(text) : !PLATFORM_ADDRESSES.includes(text);
}

/** Where users' workflows may connect: public addresses, and the ranges and host names that the operator lists. */
export class EgressPolicy {
  private readonly hosts: string[];
  private readonly ranges: AddressRanges;

  constructor(allowed: readonly string[]) {
    this.hosts = allowed.filter((entry) => HOST_NAME.test(entry)).map(canonical);
    this.ranges = new AddressRanges(allowed.filter((entry) => !HOST_NAME.test(entry)));
  }

  permits(host: string, address: string): boolean {
    return isPublic(address) || this.ranges.includes(address) || this.lists(canonical(host));
  }

  private lists(host: string): boolean {
    return this.hosts.some((listed) => (listed.startsWith('*.') ? host.endsWith(listed.slice(1)) : host === listed));
  }
}
