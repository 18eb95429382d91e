import { z } from 'zod';
import { limits } from '../basics/limits.ts';
import { defineRpc } from '../basics/messages.ts';
import { instantSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { environmentNameSchema } from './environment.ts';

/** All of an organisation's names and values as JSON. They travel in one message, so their sum has a limit too. */
export const ALL_VARIABLES_BYTES = 64 * limits.variableBytes;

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
  .refine((text) => Buffer.byteLength(text) <= limits.variableBytes, `Must not exceed ${limits.variableBytes} bytes.`);

export const putVariable = defineRpc({
  routingKey: 'config.environment-variable.put.v1',
  request: variableRequest.extend({ value: valueSchema }),
  reply: variableSchema,
});

export const getVariable = defineRpc({
  routingKey: 'config.environment-variable.get.v1',
  request: variableRequest,
  reply: variableSchema,
});

/** In order of name. */
export const listVariables = defineRpc({
  routingKey: 'config.environment-variable.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(variableSchema),
});

export const deleteVariable = defineRpc({
  routingKey: 'config.environment-variable.delete.v1',
  request: variableRequest,
  reply: nothingSchema,
});
