import { InvalidArgumentError } from '@commander-js/extra-typings';
import { environmentNameSchema, idSchema } from '@warren/contracts';
import { z } from 'zod';

/** Turns a schema into a parser of one argument. */
export const parsedBy =
  <Value>(schema: z.ZodType<Value>, message?: string) =>
  (text: string): Value => {
    const result = schema.safeParse(text);
    if (result.success) return result.data;
    throw new InvalidArgumentError(message ?? result.error.issues.map((issue) => issue.message).join(' '));
  };

export const positiveInteger = parsedBy(z.coerce.number().int().positive(), 'Must be a whole number above 0.');
const decimal = z.string().trim().min(1).pipe(z.coerce.number<string>());
export const number = parsedBy(decimal, 'Must be a number.');
export const wholeNumber = parsedBy(decimal.pipe(z.int().min(0)), 'Must be a whole number, 0 or more.');
export const seconds = parsedBy(z.coerce.number().positive().max(2e6), 'Must be seconds, above 0 and up to 2000000.');
export const id = parsedBy(idSchema, 'Must be an id, which is a UUID.');
export const environmentName = parsedBy(environmentNameSchema);

/** For an option that may be given more than once. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
