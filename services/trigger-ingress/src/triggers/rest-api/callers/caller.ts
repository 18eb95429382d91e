import type { JsonObject } from '@warren/contracts';
import { rejectOpenly, rejectQuietly } from '../../../deliveries/rejection.ts';
import { type Call, headerOf } from '../../../http/call.ts';

export interface Caller {
  /** Whose rate limits and idempotency keys a call uses. Short, and safe to store. */
  id: string;
  /** What the run is told. */
  user: { userId: string | null; email: string | null; roles: string[]; claims?: JsonObject };
  scopes: string[];
}

/** One way to learn who is calling. */
export interface Authenticator {
  requiredScopes: string[];
  /** Throws a `Rejection` if the call does not prove it. */
  identify(call: Call): Promise<Caller>;
}

export const unauthenticated = (reason: string) => rejectQuietly(401, reason, { 'www-authenticate': 'Bearer' });

export function requireBearerToken(call: Call): string {
  const token = /^Bearer +(\S+)$/i.exec(headerOf(call, 'authorization') ?? '')?.[1];
  if (token === undefined) throw unauthenticated('The call has no bearer token.');
  return token;
}

export function authorise({ user, scopes }: Caller, requiredScopes: string[], allowedRoles: string[]): void {
  const missing = requiredScopes.find((scope) => !scopes.includes(scope));
  if (missing !== undefined) throw rejectOpenly(403, 'Forbidden', `The caller lacks the scope ${missing}.`);
  if (allowedRoles.length > 0 && !user.roles.some((role) => allowedRoles.includes(role.toLowerCase()))) {
    throw rejectOpenly(403, 'Forbidden', "The caller's role is not in allowedRoles.");
  }
}
