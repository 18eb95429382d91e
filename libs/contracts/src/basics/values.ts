import { z } from 'zod';
import type { Json, JsonObject } from './json.ts';
import { isJsonObject } from './json.ts';
import { limits } from './limits.ts';

export const idSchema = z.uuid().toLowerCase();
export const instantSchema = z.iso.datetime();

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
  return z.preprocess(spelling, z.enum(values));
}

/** Accepts one value where a list is meant. */
export const oneOrMany = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((given): unknown => (Array.isArray(given) ? given : [given]), z.array(item));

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
