import { z } from 'zod';
import { isJsonObject, type Json, parseUserJson } from '../basics/json.ts';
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

export const expectedInputSchema = z
  .strictObject({
    name: z.string().min(1),
    type: anyCase(inputTypes).default('string'),
    required: z.boolean().default(false),
    default: jsonSchema.optional(),
    description: z.string().optional(),
  })
  .refine(
    ({ type, default: given = null }) =>
      given === null || (typeof given === 'string' && hasReference(given)) || fitsType[type](fromText(given, type)),
    { path: ['default'], error: "Must be of the input's type, which is `string` unless `type` says otherwise." },
  );
export type ExpectedInput = z.infer<typeof expectedInputSchema>;
