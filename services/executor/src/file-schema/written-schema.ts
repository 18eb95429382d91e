import { settingsJsonSchemaWith, type Shorthand, shorthandOf } from '@warren/contracts';
import type { z } from 'zod';

/** As much of JSON Schema draft 7 as is looked into here. */
export interface Schema {
  [keyword: string]: unknown;
  description?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
}

/** The tidy form of a setting, with notes of how else it may be written. */
export type WrittenSchema = Schema & Omit<Shorthand, 'otherForm'> & { otherForm?: WrittenSchema };

export function writtenSchema(schema: z.ZodType): WrittenSchema {
  const { $schema, ...written } = settingsJsonSchemaWith(schema, {
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      const { otherForm, ...notes } = shorthandOf(zodSchema) ?? {};
      Object.assign(jsonSchema, notes, otherForm && { otherForm: writtenSchema(otherForm) });
      // Zod gives a pattern beside each format, and its own bounds to a whole number that has none.
      delete jsonSchema.format;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
    },
  });
  return written;
}
