import { readOidcSettings } from './settings.ts';

const given = { WARREN_OIDC_ISSUER: 'https://id.example.com/realms/a', WARREN_OIDC_CLIENT_ID: 'warren' };

it('is off without settings, and lets nobody join by default', () => {
  expect(readOidcSettings({ WARREN_OIDC_ISSUER: '' })).toBeUndefined();
  expect(readOidcSettings(given)).toMatchObject({ joinDomains: [], joinRole: 'viewer' });
});

it.each([
  ['WARREN_OIDC_ISSUER', ''],
  ['WARREN_OIDC_ISSUER', 'http://id.example.com'],
  ['WARREN_OIDC_ISSUER', 'http://127.0.0.1.example.com'],
  ['WARREN_OIDC_ISSUER', 'https://id.example.com/.well-known/openid-configuration'],
  ['WARREN_OIDC_CLIENT_ID', ''],
  ['WARREN_OIDC_JOIN_DOMAINS', '*.example.com'],
  ['WARREN_OIDC_JOIN_DOMAINS', 'ada@example.com'],
  ['WARREN_OIDC_JOIN_ROLE', 'owner'],
])('refuses %s=%s by name', (name, value) => {
  expect(() => readOidcSettings({ ...given, [name]: value })).toThrow(name);
});
