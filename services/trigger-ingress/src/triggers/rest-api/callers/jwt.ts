import { type JsonObject, parseUserJson, type RestAuthentication } from '@warren/contracts';
import type { Egress } from '@warren/runtime';
import { createRemoteJWKSet, customFetch, errors, jwtVerify, type JWTVerifyGetKey, type JWTVerifyOptions } from 'jose';
import { rejectForNow, Rejection } from '../../../deliveries/rejection.ts';
import { type Authenticator, requireBearerToken, unauthenticated } from './caller.ts';
import { callerFrom } from './claims.ts';
import { askIdentityProvider } from './identity-provider.ts';

type JwtSettings = Extract<RestAuthentication, { type: 'jwt' }>;

/** A token with an unknown key id makes Warren fetch the keys again, at most this often. */
const JWKS_COOLDOWN_MS = 5000;

function keysOf({ secret, jwksUrl = '' }: JwtSettings, egress: Egress): JWTVerifyGetKey {
  if (secret !== undefined) return () => Buffer.from(secret);
  if (!URL.canParse(jwksUrl)) throw new SyntaxError('The jwksUrl is not a URL.');
  return createRemoteJWKSet(new URL(jwksUrl), {
    cooldownDuration: JWKS_COOLDOWN_MS,
    [customFetch]: async (url) => {
      const request = { url, headers: { accept: 'application/json, application/jwk-set+json' } };
      return Response.json(await askIdentityProvider(egress, 'jwksUrl', request));
    },
  });
}

async function verify(token: string, keys: JWTVerifyGetKey, options: JWTVerifyOptions): Promise<unknown> {
  try {
    return await jwtVerify(token, keys, options);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // The token names no key, so any of the set's may have signed it.
    const attempts = await Array.fromAsync(error, (key) => () => jwtVerify(token, key, options));
    return Promise.any(attempts.map((attempt) => attempt()));
  }
}

function rejectionFor(error: unknown): Rejection {
  if (error instanceof Rejection) return error;
  if (error instanceof errors.JWKSInvalid) return rejectForNow('The jwksUrl did not answer with a key set.');
  return unauthenticated(`The JWT is not valid: ${(error as Error).message}`);
}

/** Read again from the token, because jose would round a large integer. */
const claimsOf = (token: string) =>
  parseUserJson(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString()) as JsonObject;

export function jwtAuthenticator(settings: JwtSettings, egress: Egress): Authenticator {
  const { secret, issuer, audience, rolesClaim, requiredScopes } = settings;
  const keys = keysOf(settings, egress);
  // A key set admits only its own public-key algorithms.
  const options = { issuer, audience, algorithms: secret === undefined ? undefined : ['HS256', 'HS384', 'HS512'] };
  return {
    requiredScopes,
    async identify(call) {
      const token = requireBearerToken(call);
      try {
        await verify(token, keys, options);
        return callerFrom(claimsOf(token), token, rolesClaim);
      } catch (error) {
        throw rejectionFor(error);
      }
    },
  };
}
