import { type JsonObject, type NodeTypeInfo, retrySchema, settingsJsonSchema, severities } from '@warren/contracts';
import { z } from 'zod';

/** Some keys of a map that has others too, as a form of their own. */
const optionsOf = (shape: z.ZodRawShape) => ({
  keys: Object.keys(shape),
  schema: settingsJsonSchema(z.strictObject(shape).partial()),
});

export const partOf = (map: JsonObject, keys: string[]): JsonObject =>
  Object.fromEntries(Object.entries(map).filter(([key]) => keys.includes(key)));

export const stepOptions = (type: NodeTypeInfo | undefined) =>
  optionsOf({
    description: z.string().describe('Shown on the node.'),
    ...(type?.hasTimeout && { timeoutSeconds: z.number().positive().describe('For each attempt.') }),
    ...(!type?.hasBody && { retry: retrySchema.describe('Without it, the node has one attempt.') }),
  });

export const workflowOptions = optionsOf({
  description: z.string().describe('For readers, and for a model that has the workflow as a tool.'),
  maxConcurrent: z.int().min(1).describe('The most runs at once. Others queue.'),
  timeoutSeconds: z.number().positive().describe('The longest that a run may take.'),
  severity: z.enum(severities).default('error').describe('Of its failures, for error workflows.'),
});
