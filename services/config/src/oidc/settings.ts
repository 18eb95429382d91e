import { anyCase, labelSchema } from '@warren/contracts';
import { type Env, readSettings, StartupError } from '@warren/runtime';
import { z } from 'zod';

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

function isIssuer(text: string): boolean {
  const url = URL.parse(text);
  // Given the document's own address, openid-client would not check the issuer that it names.
  if (!url || url.search || url.hash || url.username || url.pathname.includes('/.well-known/')) return false;
  return url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.test(url.hostname));
}

const domainsSchema = z
  .string()
  .default('')
  .transform((text) => text.toLowerCase().match(/[^\s,]+/g) ?? [])
  .transform((domains) => domains.map((domain) => domain.replace(/^@/, '')))
  .refine(
    (domains) => domains.every((domain) => /^(?:\*|[^@*/:]+)$/.test(domain)),
    'Must be whole domains, such as example.com, or * for all.',
  );

/** docs/access.md describes each one. */
const settingsSchema = z.object({
  WARREN_OIDC_ISSUER: z
    .string()
    .trim()
    .refine(isIssuer, 'Must be an https URL like https://id.example.com, without /.well-known.')
    .optional(),
  WARREN_OIDC_CLIENT_ID: z.string().trim().optional(),
  WARREN_OIDC_CLIENT_SECRET: z.string().trim().optional(),
  WARREN_OIDC_LABEL: labelSchema(60).default('single sign-on'),
  WARREN_OIDC_JOIN_DOMAINS: domainsSchema,
  WARREN_OIDC_JOIN_ROLE: anyCase(['viewer', 'user', 'admin']).default('viewer'),
});

/** Gives nothing if no provider is set up. */
export function readOidcSettings(env: Env) {
  const settings = readSettings(settingsSchema, env);
  const { WARREN_OIDC_ISSUER: issuer, WARREN_OIDC_CLIENT_ID: clientId } = settings;
  if (!issuer && !clientId) return undefined;
  if (!issuer || !clientId) throw new StartupError('WARREN_OIDC_ISSUER, WARREN_OIDC_CLIENT_ID: Set both, or neither.');
  return {
    issuer: new URL(issuer),
    clientId,
    clientSecret: settings.WARREN_OIDC_CLIENT_SECRET,
    label: settings.WARREN_OIDC_LABEL,
    joinDomains: settings.WARREN_OIDC_JOIN_DOMAINS,
    joinRole: settings.WARREN_OIDC_JOIN_ROLE,
  };
}
export type OidcSettings = NonNullable<ReturnType<typeof readOidcSettings>>;
