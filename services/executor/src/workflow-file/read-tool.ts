import { anyCase, isJsonObject, type Json, jsonObjectSchema, oneOrMany, roles } from '@warren/contracts';
import { z } from 'zod';
import { compileModelSchema } from '../nodes/model-schema.ts';
import type { Faults } from './faults.ts';

export const toolSchema = z.strictObject({
  // The narrowest of the providers' rules.
  name: z
    .string()
    .regex(
      /^[A-Za-z_][\w-]{0,63}$/,
      'Must be up to 64 letters, digits, `_` and `-`, and not start with a digit or `-`.',
    )
    .optional()
    .describe("Without it, the workflow's name, with `_` for other characters."),
  description: z
    .string()
    .max(10_000)
    .optional()
    .describe("What the model reads to choose the tool. Without it, the workflow's."),
  inputSchema: jsonObjectSchema
    .refine((schema) => !isJsonObject(schema) || (schema.type ?? 'object') === 'object', 'Must have `type: object`.')
    .optional()
    .describe('A JSON Schema for the arguments.'),
  allowedRoles: oneOrMany(anyCase(roles)).optional().describe('Who sees and calls it over MCP.'),
});
export type ToolSettings = z.infer<typeof toolSchema>;

/** A file's `tool`, or nothing if the workflow is not marked as one. */
export function readTool(written: Json | undefined, faults: Faults): ToolSettings | undefined {
  if (written === undefined || written === false) return undefined;
  const tool = faults.parse(toolSchema, written === true ? {} : written, ['tool']);
  try {
    if (tool?.inputSchema) compileModelSchema(tool.inputSchema);
  } catch (error) {
    faults.add(['tool', 'inputSchema'], (error as SyntaxError).message);
  }
  return tool;
}
