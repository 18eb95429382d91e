import { hash } from 'node:crypto';
import type { Json, JsonObject } from '@warren/contracts';
import { valueAt } from '../../../http/body-fields.ts';
import type { Caller } from './caller.ts';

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
    user: { userId, email: textOf(claims.email), roles: wordsOf(valueAt(claims, rolesClaim)), claims },
    scopes: wordsOf(claims.scope ?? claims.scp),
  };
}
