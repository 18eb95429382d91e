import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';

/** Tokens are as random as API keys, so `hashApiKey` serves for them too. */
export const tokenHashSchema = z.hash('sha256');

export const browserSchema = z.object({ address: z.string().max(100), userAgent: z.string().max(300) });
export type Browser = z.infer<typeof browserSchema>;

export const sessionSchema = z.object({
  id: idSchema.describe('Stands as `keyId` for what is done in the session.'),
  userId: idSchema,
  email: z.string(),
  address: z.string().describe('From where the user signed in.'),
  userAgent: z.string(),
  createdAt: instantSchema,
  lastUsedAt: instantSchema.describe('To within five minutes.'),
  expiresAt: instantSchema.describe('It ends sooner if it is not used.'),
  isCurrent: z.boolean(),
});
export type Session = z.infer<typeof sessionSchema>;

export const startedSessionSchema = z.object({ token: z.string(), expiresAt: instantSchema });
export type StartedSession = z.infer<typeof startedSessionSchema>;

/** An unknown address, a user without a password and a wrong password are all `refused`, and take as long. */
export const signIn = defineRpc({
  routingKey: 'config.session.start.v1',
  confidential: true,
  request: z.object({
    email: z.string(),
    password: z.string(),
    organisationId: idSchema.optional(),
    browser: browserSchema,
  }),
  reply: z.discriminatedUnion('outcome', [
    startedSessionSchema.extend({ outcome: z.literal('started') }),
    z.object({ outcome: z.literal('refused') }),
    z.object({ outcome: z.literal('throttled'), retryAfterSeconds: z.int() }),
    // The password fits the address in several organisations.
    z.object({ outcome: z.literal('ambiguous'), organisations: z.array(z.object({ id: idSchema, name: z.string() })) }),
  ]),
});

/** Refuses an unknown or ended session with `Unauthenticated`. */
export const authenticateSession = defineRpc({
  routingKey: 'config.session.authenticate.v1',
  request: z.object({ tokenHash: tokenHashSchema }),
  reply: z.object({
    actor: actorSchema,
    name: z.string().nullable(),
    organisationName: z.string(),
    expiresAt: instantSchema,
  }),
});

/** Newest first: the caller's own sessions, or with `users:read` the whole organisation's. */
export const listSessions = defineRpc({
  routingKey: 'config.session.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(sessionSchema),
});

export const revokeSession = defineRpc({
  routingKey: 'config.session.revoke.v1',
  request: z.object({ actor: actorSchema, sessionId: idSchema }),
  reply: nothingSchema,
});
