import { z } from 'zod';
import { limits } from '../basics/limits.ts';
import { defineRpc } from '../basics/messages.ts';
import { byteLengthOf } from '../basics/text.ts';
import { instantSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { environmentNameSchema } from './environment.ts';

export const variableSchema = z.object({
  name: z.string(),
  value: z.string(),
  version: z.int(),
  createdAt: instantSchema,
  updatedAt: instantSchema,
});
export type Variable = z.infer<typeof variableSchema>;

const variableRequest = z.object({ actor: actorSchema, name: environmentNameSchema });

const valueSchema = z
  .string()
  .refine((text) => byteLengthOf(text) <= limits.variableBytes, `Must not exceed ${limits.variableBytes} bytes.`);

export const putVariable = defineRpc({
  routingKey: 'config.variable.put.v1',
  request: variableRequest.extend({ value: valueSchema }),
  reply: variableSchema,
});

export const getVariable = defineRpc({
  routingKey: 'config.variable.get.v1',
  request: variableRequest,
  reply: variableSchema,
});

/** In order of name. */
export const listVariables = defineRpc({
  routingKey: 'config.variable.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(variableSchema),
});

export const deleteVariable = defineRpc({
  routingKey: 'config.variable.delete.v1',
  request: variableRequest,
  reply: nothingSchema,
});
