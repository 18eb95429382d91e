import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, labelSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from './actor.ts';
import { keyTextSchema } from './keys.ts';
import { emailSchema, userSchema } from './users.ts';

export const organisationSchema = z.object({ id: idSchema, name: z.string(), createdAt: instantSchema });

/** For operators: the owners of the first organisation. */
export const createOrganisation = defineRpc({
  routingKey: 'config.organisation.create.v1',
  confidential: true,
  request: z.object({ actor: actorSchema, name: labelSchema(200), ownerEmail: emailSchema }),
  reply: organisationSchema.extend({ owner: userSchema, key: keyTextSchema }),
});

/** For operators. Oldest first. */
export const listOrganisations = defineRpc({
  routingKey: 'config.organisation.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(organisationSchema),
});
