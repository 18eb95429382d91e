import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { idSchema, Refusal } from '@warren/contracts';
import { parseCookie, stringifySetCookie } from 'cookie';
import { z } from 'zod';
import { cookieNameAt } from './session-cookie.ts';

const LIFE_SECONDS = 15 * 60;
/** A browser drops a cookie of more than 4096 bytes. */
const LONGEST_RETURN = 3000;

const flowSchema = z.object({
  flowSecret: z.string().regex(/^[\w-]{43}$/),
  organisationId: idSchema.optional(),
  returnTo: z.string().optional(),
});
/** What a browser holds while it is away at the provider. None of it is trusted further than a query would be. */
export type OidcFlow = z.infer<typeof flowSchema>;

export const redirectUriAt = (origin: string): string => `${origin}/auth/oidc/callback`;

export function newFlow(query: URLSearchParams): OidcFlow {
  const organisationId = idSchema.safeParse(query.get('organisation')).data;
  const returnTo = query.get('return') ?? '';
  return {
    flowSecret: randomBytes(32).toString('base64url'),
    ...(organisationId && { organisationId }),
    ...(returnTo && new URLSearchParams({ returnTo }).toString().length <= LONGEST_RETURN && { returnTo }),
  };
}

// It begins as the session's name does, and so is kept from apps and triggers in the same way.
const nameAt = (origin: string) => `${cookieNameAt(origin)}_oidc`;
const asItIs = (text: string) => text;

/** A `Set-Cookie`, which without a flow ends the one there is. `Lax`, as the provider's site sends the browser back. */
export const flowCookie = (origin: string, flow?: OidcFlow): string =>
  stringifySetCookie(
    {
      name: nameAt(origin),
      value: new URLSearchParams(flow).toString(),
      maxAge: flow ? LIFE_SECONDS : 0,
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: origin.startsWith('https:'),
    },
    { encode: asItIs },
  );

export function flowOf({ headers }: IncomingMessage, origin: string): OidcFlow | undefined {
  const held = parseCookie(headers.cookie ?? '', { decode: asItIs })[nameAt(origin)];
  return flowSchema.safeParse(Object.fromEntries(new URLSearchParams(held))).data;
}

export const noFlow = (origin: string) =>
  new Refusal(
    'Unauthenticated',
    `This sign-in took too long, or did not begin in this browser at ${origin}. Try again.`,
  );
