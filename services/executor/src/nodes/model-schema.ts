import type { JsonObject } from '@warren/contracts';
import { compileUserSchema, type UserSchema } from '@warren/runtime/user-input';

const CONSTRAINTS = [
  ...['type', 'properties', 'required', 'additionalProperties', 'patternProperties', 'items'],
  ...['enum', 'const', '$ref', 'allOf', 'anyOf', 'oneOf'],
];

/** Compiles a schema for what a model writes, or throws a `SyntaxError`. */
export function compileModelSchema(schema: JsonObject): UserSchema {
  const keys = Object.keys(schema);
  // JSON Schema ignores unknown keywords, so `{city: string}` would let anything pass.
  if (keys.length > 0 && !keys.some((key) => CONSTRAINTS.includes(key)))
    throw new SyntaxError('Not a usable JSON Schema: it checks nothing. Put the fields under `properties`.');
  return compileUserSchema(schema);
}
