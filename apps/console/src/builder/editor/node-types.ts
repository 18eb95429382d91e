import { type JsonObject, nodeTypeSchema, pageOf, triggerConfigSchemas } from '@warren/contracts';
import { z } from 'zod';
import { useApi } from '../../api/index.ts';

const listSchema = pageOf(nodeTypeSchema).transform(({ items }) => items);

export const useNodeTypes = () => useApi('/node-types', listSchema);

export const jsonSchemaOf = (schema: z.ZodType): JsonObject =>
  z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as JsonObject;

export const triggerSchemas = new Map(
  Object.entries(triggerConfigSchemas).map(([type, schema]) => [type, jsonSchemaOf(schema)]),
);
