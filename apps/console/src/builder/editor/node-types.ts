import { nodeTypeSchema, pageOf, settingsJsonSchema, triggerConfigSchemas } from '@warren/contracts';
import { useApi } from '../../api/index.ts';

const listSchema = pageOf(nodeTypeSchema).transform(({ items }) => items);

export const useNodeTypes = () => useApi('/node-types', listSchema);

export const triggerSchemas = new Map(
  Object.entries(triggerConfigSchemas).map(([type, schema]) => [type, settingsJsonSchema(schema)]),
);
