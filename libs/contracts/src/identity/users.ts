import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, labelSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema, roles } from './actor.ts';

export const emailSchema = labelSchema(254)
  .regex(/^[^\s@]+@[^\s@]+$/, 'Must be an email address.')
  .toLowerCase();

export const userSchema = z.object({
  id: idSchema,
  email: z.string(),
  name: z.string().nullable(),
  role: z.enum(roles),
  createdAt: instantSchema,
});
export type User = z.infer<typeof userSchema>;

const userRequest = z.object({ actor: actorSchema, userId: idSchema });
const nameSchema = labelSchema(200).nullable().optional();

export const addUser = defineRpc({
  routingKey: 'config.user.add.v1',
  request: z.object({ actor: actorSchema, email: emailSchema, name: nameSchema, role: z.enum(roles) }),
  reply: userSchema,
});

export const getUser = defineRpc({ routingKey: 'config.user.get.v1', request: userRequest, reply: userSchema });

/** Oldest first. */
export const listUsers = defineRpc({
  routingKey: 'config.user.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(userSchema),
});

/** A field that is left out keeps its value. */
export const changeUser = defineRpc({
  routingKey: 'config.user.change.v1',
  request: userRequest.extend({ email: emailSchema.optional(), name: nameSchema, role: z.enum(roles).optional() }),
  reply: userSchema,
});

/** Revokes the user's keys too. */
export const removeUser = defineRpc({
  routingKey: 'config.user.remove.v1',
  request: userRequest,
  reply: nothingSchema,
});
