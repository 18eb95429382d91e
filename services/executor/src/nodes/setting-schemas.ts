import { headerNameSchema, type Json, stringifyJson, withShorthand } from '@warren/contracts';
import { z } from 'zod';

const NUMBER = /^\s*-?\d+(\.\d+)?\s*$/;
const numberAsText = { otherForm: z.string().regex(NUMBER) };

/** Variables, query parameters and form fields are text, even when they hold a number. */
export const numeric = <Schema extends z.ZodType>(schema: Schema) =>
  withShorthand(numberAsText, (given) => (typeof given === 'string' && NUMBER.test(given) ? +given : given), schema);

export const textOf = (value: Json): string => (typeof value === 'string' ? value : stringifyJson(value));

/** Any value, which must be given. It is passed through, as `jsonSchema` is. */
export const requiredJson = z.unknown().refine((value) => value !== undefined, 'Is required.') as z.ZodType<Json, Json>;

const headerValueSchema = requiredJson
  .transform((value) => (value === null ? undefined : textOf(value)))
  .refine((text) => !/[^\t\x20-\x7e\x80-\uffff]/.test(text ?? ''), 'Must not hold a line break or control character.');

/** Gives lower-case names, and leaves out a header whose value is `null`. */
export const headersSchema = z
  .record(headerNameSchema, headerValueSchema)
  .default({})
  .transform((headers) =>
    Object.fromEntries(
      Object.entries(headers).flatMap(([name, value]) => (value === undefined ? [] : [[name.toLowerCase(), value]])),
    ),
  );
