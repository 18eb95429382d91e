import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { environmentNameSchema, secretSchema } from './environment.ts';

/** In order of name, and without values. */
export const listSecrets = defineRpc({
  routingKey: 'config.secret.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(secretSchema),
});

export const deleteSecret = defineRpc({
  routingKey: 'config.secret.delete.v1',
  request: z.object({ actor: actorSchema, name: environmentNameSchema }),
  reply: nothingSchema,
});

/** For operators. Moves a batch of every organisation's secrets to the current master key. */
export const rotateSecrets = defineRpc({
  routingKey: 'config.secret.rotate.v1',
  request: z.object({ actor: actorSchema }),
  reply: z.object({
    rewrapped: z.int(),
    remaining: z.int().describe('Secrets still under the previous master key. Call again until there are none.'),
  }),
});
