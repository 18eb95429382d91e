import { z } from 'zod';
import { isJsonObject, type Json, parseUserJson } from '../basics/json.ts';
import { withShorthand } from '../basics/shorthand.ts';
import { anyCase, jsonSchema } from '../basics/values.ts';
import { hasReference } from './references.ts';

const inputTypes = ['string', 'number', 'integer', 'boolean', 'array', 'object'] as const;
type InputType = (typeof inputTypes)[number];

export const fitsType: Record<InputType, (value: Json) => boolean> = {
  string: (value) => typeof value === 'string',
  number: (value) => typeof value === 'number' || typeof value === 'bigint',
  integer: (value) => Number.isInteger(value) || typeof value === 'bigint',
  boolean: (value) => typeof value === 'boolean',
  array: Array.isArray,
  object: isJsonObject,
};

/** The value of that type which a text spells, or else the text. */
export function fromText(value: Json, type: InputType): Json {
  if (typeof value !== 'string' || type === 'string') return value;
  if (type === 'array' && !value.startsWith('[')) return [value];
  try {
    return parseUserJson(value.replace(/^(-?)0+(?=\d)/, '$1'));
  } catch {
    return value;
  }
}

/** Accepts a list or a map as JSON text too. */
export const orJsonText = <Schema extends z.ZodType>(type: 'array' | 'object', schema: Schema) =>
  withShorthand({ otherForm: z.string().regex(/^\s*[[{]/) }, (given) => fromText(given as Json, type), schema);

export const expectedInputSchema = z
  .strictObject({
    name: z.string().min(1).describe('Nodes read it as `trigger.NAME`.'),
    type: anyCase(inputTypes).default('string').describe('Text from a path, a query or a form is converted to it.'),
    required: z.boolean().default(false).describe('Whether a call without it is refused.'),
    default: jsonSchema.optional().describe('For a call that leaves it out.'),
    description: z.string().optional().describe('For readers, and for a model that has the workflow as a tool.'),
  })
  .refine(
    ({ type, default: given = null }) =>
      given === null || (typeof given === 'string' && hasReference(given)) || fitsType[type](fromText(given, type)),
    { path: ['default'], error: "Must be of the input's type, which is `string` unless `type` says otherwise." },
  );
export type ExpectedInput = z.infer<typeof expectedInputSchema>;
