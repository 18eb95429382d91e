import { AddressRanges } from './address-ranges.ts';
import { clientAddress, networkOf } from './client-address.ts';

it.each([
  ['no proxy is trusted', [], '::ffff:10.0.0.1', '1.1.1.1', '10.0.0.1'],
  ['the peer is not a trusted proxy', ['10.9.0.0/16'], '10.0.0.1', '1.1.1.1', '10.0.0.1'],
  ['the sender forged an entry', ['10.0.0.0/8'], '10.0.0.1', '1.1.1.1, 2.2.2.2', '2.2.2.2'],
  ['there are two proxies', ['10.0.0.0/8'], '::ffff:10.0.0.1', '2.2.2.2:4711, 10.0.0.2', '2.2.2.2'],
  ['the entry has brackets', ['10.0.0.0/8'], '10.0.0.1', '[2001:db8::1]:80', '2001:db8::1'],
  ['the entry is no address', ['10.0.0.0/8'], '10.0.0.1', '1.1.1.1, <b>', 'unknown'],
  ['the proxy itself calls', ['10.0.0.0/8'], '10.0.0.1', undefined, '10.0.0.1'],
])('finds the client when %s', (_, trusted, remoteAddress, forwarded, client) => {
  const request = { socket: { remoteAddress }, headers: { 'x-forwarded-for': forwarded } };
  expect(clientAddress(request, new AddressRanges(trusted))).toBe(client);
});

it('matches mapped and plain IPv4 either way round', () => {
  expect(new AddressRanges(['192.0.2.0/24']).includes('::ffff:192.0.2.7')).toBe(true);
  expect(new AddressRanges(['::ffff:192.0.2.0/120']).includes('192.0.2.7')).toBe(true);
  expect(new AddressRanges(['::ffff:192.0.2.0/120']).includes('192.0.3.7')).toBe(false);
});

it.each([
  ['192.0.2.7', '192.0.2.7'],
  ['::ffff:192.0.2.7', '192.0.2.7'],
  ['2001:db8::1', '2001:db8:0:0::/64'],
  ['2001:DB8:0:0:ffff::2', '2001:db8:0:0::/64'],
  ['unknown', 'unknown'],
])('counts %s as the network %s', (address, network) => expect(networkOf(address)).toBe(network));
