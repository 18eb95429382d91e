import { gzipSync } from 'node:zlib';
import { startHttpServer } from '@warren/testing';
import { EgressPolicy } from './egress-policy.ts';
import { Egress } from './egress.ts';

// Nothing here dials anything but loopback. Other addresses only meet the policy, or `resolve`, which opens no socket.
describe('the egress policy', () => {
  const closed = new EgressPolicy([]);

  it.each([
    ...['127.0.0.1', '0.0.0.0', '10.1.2.3', '172.16.0.1', '192.168.1.1', '169.254.169.254', '100.100.100.200'],
    ...['168.63.129.16', '192.0.0.192', '198.18.0.1', '224.0.0.1', '255.255.255.255', '240.0.0.1'],
    ...['::1', '::', 'fe80::1%eth0', 'fd00:ec2::254', 'fec0::1', 'ff02::1', '::ffff:10.0.0.1', '::ffff:7f00:1'],
    ...['::10.0.0.1', '64:ff9b::a00:1', '64:ff9b:1::1', '2002:a00:1::', '2001::1', 'not an address'],
  ])('refuses %s', (address) => expect(closed.permits('example.com', address)).toBe(false));

  it.each(['93.184.216.34', '2606:4700::1111', '::ffff:93.184.216.34', '64:ff9b::5db8:d822'])('permits %s', (address) =>
    expect(closed.permits('example.com', address)).toBe(true),
  );

  it.each([
    ['x', '10.1.9.9', true],
    ['x', '::ffff:10.1.9.9', true],
    ['x', '10.2.0.1', false],
    ['ERP.corp.', '192.168.0.1', true],
    ['evil-erp.corp', '192.168.0.1', false],
    ['a.b.svc', '192.168.0.1', true],
    ['notsvc', '192.168.0.1', false],
  ])('with a list, %s at %s gives %s', (host, address, permitted) => {
    expect(new EgressPolicy(['10.1.0.0/16', 'erp.corp', '*.svc']).permits(host, address)).toBe(permitted);
  });

  it.each(['10.0.0.0/33', '10.0.0', 'http://erp.corp'])('names the faulty entry %s', (entry) => {
    expect(() => new EgressPolicy([entry])).toThrow(entry);
  });
});

describe('egress', () => {
  const opened = [];
  const signal = new AbortController().signal;
  const loopback = async () => [{ address: '127.0.0.1', family: 4 }];
  const track = (closable) => (opened.push(closable), closable);
  const guard = (allowed, resolver = loopback) => track(new Egress(new EgressPolicy(allowed), resolver));
  const serve = async (handler?) => track(await startHttpServer(handler));
  const named = (server, host) => server.url.replace('127.0.0.1', host);
  const redirectTo = (location, status) => (_, response) => response.writeHead(status, { location }).end();
  afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));

  it.each(['127.0.0.1', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]', 'innocent.test'])(
    'does not connect to loopback written as %s',
    async (host) => {
      const server = await serve();
      const request = guard([]).request({ url: named(server, host), signal });
      await expect(request).rejects.toMatchObject({ code: 'EgressRefused' });
      expect(server.requests).toEqual([]);
    },
  );

  it('keeps only the permitted addresses of a name', async () => {
    const mixed = async () => ['10.0.0.1', '93.184.216.34'].map((address) => ({ address, family: 4 }));
    expect(await guard([], mixed).resolve('mixed.test')).toEqual([{ address: '93.184.216.34', family: 4 }]);
  });

  it('dials the address that it checked, with no second lookup', async () => {
    const server = await serve();
    let lookups = 0;
    const egress = guard(['127.0.0.1'], () => (lookups++, loopback()));
    expect(await egress.request({ url: named(server, 'rebinding.test'), signal })).toMatchObject({ status: 200 });
    expect(lookups).toBe(1);
  });

  it('checks each redirect', async () => {
    const inner = await serve();
    const outer = await serve(redirectTo(inner.url, 302));
    const request = guard(['outer.test']).request({ url: named(outer, 'outer.test'), signal });
    await expect(request).rejects.toMatchObject({ code: 'EgressRefused' });
    expect([outer.requests.length, inner.requests.length]).toEqual([1, 0]);
  });

  it.each([
    [307, 'POST', 'hello'],
    [302, 'GET', ''],
  ])('follows a %i to another origin without the credentials', async (status, method, body) => {
    const inner = await serve();
    const outer = await serve(redirectTo(inner.url, status));
    const headers = { Authorization: 'Bearer a', 'x-token': 'b' };
    await guard(['127.0.0.1']).request({ url: outer.url, method: 'POST', headers, body: 'hello', signal });
    expect(outer.requests[0].headers).toMatchObject({ authorization: 'Bearer a' });
    expect(inner.requests).toMatchObject([{ method, body }]);
    expect(JSON.stringify(inner.requests[0].headers)).not.toMatch(/authorization|x-token/);
  });

  it.each([
    ['/again', 'TooManyRedirects'],
    ['ftp://127.0.0.1/', 'InvalidUrl'],
  ])('gives up on a redirect to %s', async (location, code) => {
    const { url } = await serve(redirectTo(location, 302));
    await expect(guard(['127.0.0.1']).request({ url, signal })).rejects.toMatchObject({ code });
  });

  it('sends the credentials of a URL as Basic authentication', async () => {
    const server = await serve();
    await guard(['127.0.0.1']).request({ url: named(server, 'ann:p%40ss@127.0.0.1'), signal });
    expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa('ann:p@ss')}`);
  });

  it('limits a response before and after decompression', async () => {
    const { url } = await serve((request, response) => {
      const body = Buffer.alloc(5000, 'a');
      if (request.url === '/plain') response.end(body);
      else response.setHeader('content-encoding', 'gzip').end(gzipSync(body));
    });
    const get = (path, maxBytes) => guard(['127.0.0.1']).request({ url: url + path, signal, maxBytes });
    expect((await get('/packed', 5000)).body).toHaveLength(5000);
    await expect(get('/packed', 4999)).rejects.toMatchObject({ code: 'ResponseTooLarge' });
    await expect(get('/plain', 4999)).rejects.toMatchObject({ code: 'ResponseTooLarge' });
  });
});
