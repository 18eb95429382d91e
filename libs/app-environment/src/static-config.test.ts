import { runInNewContext } from 'node:vm';
import { appManifestSchema } from '@warren/contracts';
import fc from 'fast-check';
import { resolveAppEnvironment } from './resolve.ts';
import { fillStaticConfig, staticConfigOf } from './static-config.ts';

const fill = (template, config = {}) => fillStaticConfig(template, '__C__', config);

it.each([
  ['window.__C__ = __C__;', 'window.__C__ = {};'],
  ['window["__C__"]=__C__', 'window["__C__"]={}'],
  ['var __C__ = __C__, __C__2 = 1', 'var __C__ = {}, __C__2 = 1'],
  ['window.__C__ ||= { a: 1, ...__C__ }', 'window.__C__ ||= { a: 1, ...{} }'],
  ['Object.assign(window, { __C__: __C__ })', 'Object.assign(window, { __C__: {} })'],
  ['// Filled in.\n__C__', '// Filled in.\n{}'],
  ['window.__C__ = {};', undefined],
  ['JSON.parse("__C__")', undefined],
])('fills %j only where a value goes', (template, expected) => {
  expect(fill(template)).toBe(expected);
});

it('hands any text to the script as it is, with no way out of the script or a comment', () => {
  const pieces = ['</script>', '<!--', '*/', '$&', "$'", '`', '"', '\\', '\n', '\u2028', '😀', '__C__', 'a'];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces) }), (A) => {
      const script = fill('/* see __C__ */ // and __C__\nwindow.__C__ = __C__;', { A });
      expect(script).not.toMatch(/[<>]|[^\n -~]/);
      expect(runInNewContext(`${script} window.__C__.A`, { window: {} })).toBe(A);
    }),
    { seed: 7, numRuns: 60 },
  );
});

it('shows a browser no secret, and nothing that is neither listed nor public by name', () => {
  const env = [
    { name: 'LISTED', value: '1' },
    { name: 'REACT_APP_KEY', secret: true },
  ];
  const { variables } = resolveAppEnvironment({
    manifest: appManifestSchema.parse({ env }),
    platform: { STRONGLY_URL: 'url', STRONGLY_SERVICES: '{}', POD_IP: '10.0.0.1' },
    user: [{ name: 'VITE_KEY', value: 'x', secret: true }],
    dotenv: { REACT_APP_KEY: 'x', VITE_TITLE: '2', DATABASE_URL: 'x' },
  });
  expect(staticConfigOf(variables)).toEqual({ LISTED: '1', VITE_TITLE: '2', STRONGLY_URL: 'url' });
});
