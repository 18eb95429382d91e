import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, nothingSchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { browserSchema, startedSessionSchema, tokenHashSchema } from './sessions.ts';

export const PASSWORD_LENGTH = { min: 12, max: 256 } as const;
const { min, max } = PASSWORD_LENGTH;

export const newPasswordSchema = z
  .string()
  .refine((text) => Array.from(text).length >= min, `Must have at least ${min} characters.`)
  .refine((text) => Array.from(text).length <= max, `Must not have more than ${max} characters.`)
  .refine((text) => text.isWellFormed() && !/\p{Cc}/u.test(text), 'Must be one line, without control characters.')
  .describe(`From ${min} to ${max} characters.`);

/** Ends the user's other sessions. */
export const setPassword = defineRpc({
  routingKey: 'config.password.set.v1',
  confidential: true,
  request: z.object({
    actor: actorSchema,
    password: newPasswordSchema,
    currentPassword: z
      .string()
      .max(2 * max)
      .optional()
      .describe('Required if there is one.'),
  }),
  reply: nothingSchema,
});

/** Ends the user's sessions, and withdraws their link. */
export const removePassword = defineRpc({
  routingKey: 'config.password.remove.v1',
  request: z.object({ actor: actorSchema, userId: idSchema }),
  reply: nothingSchema,
});

export const passwordLinkSchema = z.object({
  email: z.string(),
  url: z.string().describe('Shown this once. Whoever opens it chooses the password.'),
  expiresAt: instantSchema,
});

/** Replaces the user's earlier link. Their password works until the link is used. */
export const createPasswordLink = defineRpc({
  routingKey: 'config.password-link.create.v1',
  confidential: true,
  request: z.object({ actor: actorSchema, userId: idSchema }),
  reply: passwordLinkSchema.omit({ url: true }).extend({ token: z.string() }),
});

/** Does not use the link up, because mail scanners open links. Refuses one that does not work with `NotFound`. */
export const describePasswordLink = defineRpc({
  routingKey: 'config.password-link.describe.v1',
  request: z.object({ tokenHash: tokenHashSchema }),
  reply: z.object({ email: z.string(), organisationName: z.string() }),
});

/** Sets the password, ends the user's sessions and starts a new one. */
export const usePasswordLink = defineRpc({
  routingKey: 'config.password-link.use.v1',
  confidential: true,
  request: z.object({ tokenHash: tokenHashSchema, password: newPasswordSchema, browser: browserSchema }),
  reply: startedSessionSchema,
});
