import { hash } from 'node:crypto';
import { isJsonObject, type Json, type JsonObject } from '@warren/contracts';
import type { Caller } from './caller.ts';

/** A name is tried whole first, because namespaced claims such as `https://example.com/roles` hold dots. */
function claimAt(claims: Json | undefined, name: string): Json | undefined {
  if (!isJsonObject(claims)) return undefined;
  if (Object.hasOwn(claims, name)) return claims[name];
  const dot = name.indexOf('.');
  return dot < 0 ? undefined : claimAt(claimAt(claims, name.slice(0, dot)), name.slice(dot + 1));
}

/** Issuers write a list either as one, or as words with spaces between them. */
function wordsOf(claim: Json | undefined): string[] {
  if (typeof claim === 'string') return claim.split(' ').filter(Boolean);
  return Array.isArray(claim) ? claim.filter((item) => typeof item === 'string') : [];
}

function textOf(claim: Json | undefined): string | null {
  return typeof claim === 'string' || typeof claim === 'number' || typeof claim === 'bigint' ? String(claim) : null;
}

/** The caller that a verified token names. A client-credentials token may name a client and no user. */
export function callerFrom(claims: JsonObject, token: string, rolesClaim: string): Caller {
  const userId = textOf(claims.sub) ?? textOf(claims.client_id);
  return {
    id: `token:${hash('sha256', JSON.stringify([textOf(claims.iss), userId ?? token]), 'base64url')}`,
    user: { userId, email: textOf(claims.email), roles: wordsOf(claimAt(claims, rolesClaim)), claims },
    scopes: wordsOf(claims.scope ?? claims.scp),
  };
}
