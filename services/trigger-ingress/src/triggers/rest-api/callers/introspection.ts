import type { JsonObject, RestAuthentication } from '@warren/contracts';
import type { Egress } from '@warren/runtime';
import { type Authenticator, requireBearerToken, unauthenticated } from './caller.ts';
import { callerFrom } from './claims.ts';
import { askIdentityProvider } from './identity-provider.ts';

type OAuthSettings = Extract<RestAuthentication, { type: 'oauth2' }>;

function faultOf({ active, exp, nbf, iss, aud }: JsonObject, { issuer, audience }: OAuthSettings): string | undefined {
  const now = Date.now() / 1000;
  if (active !== true) return 'is not active';
  if (typeof exp === 'number' && exp <= now) return 'has expired';
  if (typeof nbf === 'number' && nbf > now) return 'is not valid yet';
  if (issuer !== undefined && iss !== issuer) return 'has another issuer';
  const audiences = Array.isArray(aud) ? aud : [aud];
  return audience !== undefined && !audiences.includes(audience) ? 'has another audience' : undefined;
}

/** RFC 7662. Every call is asked about, so a token that is revoked stops working at once. */
export function introspectionAuthenticator(settings: OAuthSettings, egress: Egress): Authenticator {
  const { introspectionUrl, clientId, clientSecret, rolesClaim, requiredScopes } = settings;
  const credentials = [clientId, clientSecret].map((part) => encodeURIComponent(part.toWellFormed())).join(':');
  const headers = {
    accept: 'application/json',
    authorization: `Basic ${Buffer.from(credentials).toString('base64')}`,
    'content-type': 'application/x-www-form-urlencoded',
  };
  return {
    requiredScopes,
    async identify(call) {
      const token = requireBearerToken(call);
      const body = new URLSearchParams({ token, token_type_hint: 'access_token' }).toString();
      // A redirect would carry the token to an address that the owner did not name.
      const request = { url: introspectionUrl, method: 'POST', headers, body, followRedirects: false };
      const answer = await askIdentityProvider(egress, 'introspectionUrl', request);
      const fault = faultOf(answer, settings);
      if (fault) throw unauthenticated(`The token ${fault}.`);
      // Some servers repeat the token in their answer.
      const claims = Object.fromEntries(Object.entries(answer).filter(([, value]) => value !== token));
      return callerFrom(claims, token, rolesClaim);
    },
  };
}
