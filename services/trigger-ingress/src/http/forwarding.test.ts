import { networkInterfaces } from 'node:os';
import { Forwarding } from './forwarding.ts';

const urlWith = (HOST, env = {}) =>
  new Forwarding(undefined, { url: 'http://127.0.0.1:80', settings: { HOST }, env }).url;

it('is found at the address that is set, or else at the one where it listens', () => {
  expect(urlWith('0.0.0.0', { WARREN_INGRESS_URL: 'http://ingress:3000/' })).toBe('http://ingress:3000');
  expect(urlWith('127.0.0.1')).toBe('http://127.0.0.1:80');
  expect(() => urlWith('127.0.0.1', { WARREN_INGRESS_URL: 'ingress:3000' })).toThrow('WARREN_INGRESS_URL: Must be');
});

it('is found at an outside address when it listens on every one', () => {
  const outside = Object.values(networkInterfaces())
    .flat()
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => `http://${address}:80`);
  expect(outside.length > 0 ? outside : ['http://127.0.0.1:80']).toContain(urlWith('0.0.0.0'));
});
