import { type Fault, fieldPath, type Json, type JsonObject, limits, withDoubles } from '@warren/contracts';
import { Ajv, type ErrorObject, type Options, type SchemaObject, type ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { TimeLimitExceeded, withinTime } from './time-limit.ts';
import { compileUserPattern } from './user-pattern.ts';

/** Gives what is wrong with a value, which is nothing if it fits. */
export type UserSchema = (value: Json) => Fault[];

// Ajv tells patterns apart by their text form.
const linearPattern = (pattern: string) => {
  const compiled = compileUserPattern(pattern);
  return { test: (text: string) => compiled.test(text), toString: () => pattern };
};

const options: Options = {
  strict: false,
  logger: false,
  ownProperties: true,
  code: { regExp: Object.assign(linearPattern, { code: 'linearPattern' }), optimize: false },
};

function validatorOf({ $schema: dialect, $async: _, ...schema }: JsonObject): ValidateFunction {
  const named = typeof dialect === 'string' ? dialect : '';
  const Dialect = /draft-0[467]/.test(named) ? Ajv : named.includes('2019-09') ? Ajv2019 : Ajv2020;
  return formats.default(new Dialect(options)).compile(withDoubles(schema) as SchemaObject);
}

function faultOf({ instancePath, params, message = 'is not valid' }: ErrorObject): Fault {
  const { missingProperty, additionalProperty } = params as Record<string, string | undefined>;
  const path = instancePath
    .split('/')
    .slice(1)
    .map((key) => (/^\d+$/.test(key) ? Number(key) : key.replaceAll('~1', '/').replaceAll('~0', '~')));
  if (missingProperty !== undefined) return { field: fieldPath([...path, missingProperty]), message: 'Is required.' };
  if (additionalProperty !== undefined) {
    return { field: fieldPath([...path, additionalProperty.slice(0, 200)]), message: 'Is not an allowed field.' };
  }
  return { field: fieldPath(path), message: `${message.charAt(0).toUpperCase()}${message.slice(1)}.` };
}

/** Compiles a user's JSON Schema, or throws a `SyntaxError`. It fetches nothing, and no value can stall it. */
export function compileUserSchema(schema: JsonObject): UserSchema {
  let validate: ValidateFunction;
  try {
    validate = withinTime(limits.schemaCompileMs, () => validatorOf(schema));
  } catch (error) {
    throw new SyntaxError(`Not a usable JSON Schema: ${(error as Error).message}`, { cause: error });
  }
  return (value) => {
    // Ajv knows no `bigint`. The nearest double is close enough to check a type or a range.
    const plain = withDoubles(value);
    try {
      return withinTime(limits.schemaCheckMs, () => validate(plain))
        ? []
        : (validate.errors ?? []).slice(0, 20).map(faultOf);
    } catch (error) {
      // A schema that refers to itself without descending overflows the stack.
      const reason = error instanceof TimeLimitExceeded ? error.message : 'The schema refers to itself without end.';
      return [{ field: '', message: `Could not be checked against the schema. ${reason}` }];
    }
  };
}
