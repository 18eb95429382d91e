import { z } from 'zod';

/** How else a setting may be written. A JSON Schema is made from the tidy form, and cannot see this by itself. */
export interface Shorthand {
  /** One item may stand for a list. */
  takesOne?: true;
  /** A choice may be in any letter case. */
  ignoresCase?: true;
  otherSpellings?: string[];
  /** For a map: each other name of a key, with the key's own. */
  otherNames?: Record<string, string>;
  otherForm?: z.ZodType;
}

// By the tidying step, because that is shared by the copies that `describe` and `refine` make.
const shorthands = new WeakMap<object, Shorthand>();

/** `z.preprocess`, which also tells editors and the reference what `tidy` accepts. */
export function withShorthand<Schema extends z.ZodType>(
  shorthand: Shorthand,
  tidy: (given: unknown) => unknown,
  schema: Schema,
) {
  const pipe = z.preprocess(tidy, schema);
  shorthands.set(pipe.in, shorthand);
  return pipe;
}

export const shorthandOf = (schema: unknown): Shorthand | undefined =>
  schema instanceof z.ZodPipe ? shorthands.get(schema.in) : undefined;
