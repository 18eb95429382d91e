import { z } from 'zod';
import type { Json, JsonObject } from './json.ts';
import { isJsonObject } from './json.ts';
import { limits } from './limits.ts';
import { withShorthand } from './shorthand.ts';

export const idSchema = z.uuid().toLowerCase();
/** PostgreSQL has no year 0, and takes only so many digits of a second. */
export const instantSchema = z.iso
  .datetime()
  .refine(
    (instant) => !instant.startsWith('0000') && instant.length <= 40,
    'Must be from the year 1 on, in up to 40 characters.',
  );

/** A user's value, which came from `parseJson`. It is passed through: a copy would cost time and drop `__proto__`. */
export const jsonSchema = z.unknown() as z.ZodType<Json, Json>;
export const jsonObjectSchema = z
  .unknown()
  .refine(isJsonObject, 'Must be an object.')
  .meta({ type: 'object' }) as z.ZodType<JsonObject, JsonObject>;

/** One line of free text, which PostgreSQL can store and a terminal can print. */
export const labelSchema = (maxLength: number) =>
  z
    .string()
    .trim()
    .min(1, 'Must not be empty.')
    .refine((text) => Array.from(text).length <= maxLength, `Must not be longer than ${maxLength} characters.`)
    .refine((text) => text.isWellFormed() && !/\p{Cc}/u.test(text), 'Must not contain control characters.');

/** Accepts `values` in any letter case, and gives the listed spelling. */
export function anyCase<const Values extends readonly [string, ...string[]]>(values: Values) {
  const spelling = (given: unknown) =>
    values.find((value) => typeof given === 'string' && value.toLowerCase() === given.toLowerCase()) ?? given;
  return withShorthand({ ignoresCase: true }, spelling, z.enum(values));
}

/** Accepts one value where a list is meant. */
export const oneOrMany = <Item extends z.ZodType>(item: Item) =>
  withShorthand({ takesOne: true }, (given): unknown => (Array.isArray(given) ? given : [given]), z.array(item));

/** As `oneOrMany`, and one text may hold several values with commas between them. */
export const commaList = <Item extends z.ZodType>(item: Item) =>
  withShorthand(
    { otherForm: z.string().regex(/,/) },
    (given) => (typeof given === 'string' ? given.trim().split(/\s*,\s*/) : given),
    oneOrMany(item),
  );

export const pageQuerySchema = z.object({
  limit: z.coerce.number<number | string>().int().min(1).max(limits.pageSize).default(50),
  cursor: z.string().max(2000).optional().describe('The `next` of the page before.'),
});
export type PageQuery = z.infer<typeof pageQuerySchema>;

export const pageOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), next: z.string().nullable() });
export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export const nothingSchema = z.object({});
