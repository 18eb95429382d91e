import { z } from 'zod';
import type { JsonObject } from './json.ts';

const isPlain = (value: unknown) => ['string', 'number', 'boolean'].includes(typeof value);

/** The JSON Schema of settings as they are written. */
export const settingsJsonSchema = (schema: z.ZodType): JsonObject =>
  z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    // Zod leaves out the default of a setting that is tidied before it is checked, as by `anyCase`.
    override({ zodSchema, jsonSchema }) {
      const usual: unknown = zodSchema instanceof z.ZodDefault ? zodSchema.def.defaultValue : undefined;
      if ([usual].flat().every(isPlain)) jsonSchema.default ??= usual;
    },
  }) as JsonObject;
