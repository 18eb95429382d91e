import { z } from 'zod';
import type { JsonObject } from './json.ts';

const isPlain = (value: unknown) => ['string', 'number', 'boolean'].includes(typeof value);

type Options = Pick<z.core.ToJSONSchemaParams, 'target' | 'override'>;

/** The JSON Schema of settings as they are written. */
export const settingsJsonSchema = (schema: z.ZodType): JsonObject => settingsJsonSchemaWith(schema, {});

export const settingsJsonSchemaWith = (schema: z.ZodType, { override, ...options }: Options): JsonObject =>
  z.toJSONSchema(schema, {
    ...options,
    io: 'input',
    unrepresentable: 'any',
    // Zod leaves out the default of a setting that is tidied before it is checked, as by `anyCase`.
    override(context) {
      const { zodSchema, jsonSchema } = context;
      const usual: unknown = zodSchema instanceof z.ZodDefault ? zodSchema.def.defaultValue : undefined;
      if ([usual].flat().every(isPlain)) jsonSchema.default ??= usual;
      override?.(context);
    },
  }) as JsonObject;
