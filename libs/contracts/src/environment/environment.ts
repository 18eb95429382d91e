import { z } from 'zod';
import { addonReferenceSchema, resolvedAddonSchema } from '../addons/connection.ts';
import { limits } from '../basics/limits.ts';
import { defineNotice, defineRpc } from '../basics/messages.ts';
import { byteLengthOf } from '../basics/text.ts';
import { idSchema, instantSchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';

/** The name of a secret or a variable. */
export const environmentNameSchema = z
  .string()
  .regex(/^[A-Za-z_]\w{0,127}$/, 'Must be up to 128 letters, digits and underscores, and not start with a digit.')
  .refine((name) => name !== '__proto__', 'This name is reserved.');

export const secretValueSchema = z
  .string()
  .min(1, 'Must not be empty.')
  .refine((value) => value.isWellFormed(), 'Must be valid Unicode text.')
  .refine((value) => byteLengthOf(value) <= limits.secretBytes, `Must not exceed ${limits.secretBytes} bytes.`);

export const secretSchema = z.object({
  name: z.string(),
  version: z.int(),
  createdAt: instantSchema,
  updatedAt: instantSchema,
});

export const putSecret = defineRpc({
  routingKey: 'config.secret.put.v1',
  confidential: true,
  request: z.object({ actor: actorSchema, name: environmentNameSchema, value: secretValueSchema }),
  reply: secretSchema,
});

export const generateSecret = defineRpc({
  routingKey: 'config.secret.generate.v1',
  confidential: true,
  request: z.object({ actor: actorSchema, name: environmentNameSchema }),
  reply: secretSchema.extend({ value: z.string().describe('Shown this once. The audit log records it.') }),
});

export const environmentSchema = z.object({
  secrets: z.record(z.string(), z.string()),
  vars: z.record(z.string(), z.string()),
  secretsSetAt: z.record(z.string(), instantSchema).optional().describe('Tells one value of a secret from the next.'),
  addons: z.record(z.string(), resolvedAddonSchema).optional().describe('By the id or label that was asked for.'),
});
export type Environment = z.infer<typeof environmentSchema>;

/** All of an organisation's variables, and those of the named secrets and add-ons that exist. */
export const resolveEnvironment = defineRpc({
  routingKey: 'config.environment.resolve.v1',
  confidential: true,
  request: z.object({
    organisationId: idSchema,
    secrets: z.array(environmentNameSchema),
    addons: z.array(addonReferenceSchema).optional(),
  }),
  reply: environmentSchema,
});

/** A secret, variable, add-on, user or key of the organisation changed, so cached copies are stale. */
export const configChanged = defineNotice({
  routingKey: 'config.changed.v1',
  payload: z.object({ organisationId: idSchema }),
});
