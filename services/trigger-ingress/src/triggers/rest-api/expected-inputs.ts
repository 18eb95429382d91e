import {
  type ExpectedInput,
  type Fault,
  isJsonObject,
  type Json,
  type JsonObject,
  parseUserJson,
} from '@warren/contracts';

type InputType = ExpectedInput['type'];

/** Where inputs are looked for. In a path, a query or a form, every value is text whatever it stands for. */
export interface InputSource {
  fields: Record<string, Json | undefined>;
  isText: boolean;
}

const fits: Record<InputType, (value: Json) => boolean> = {
  string: (value) => typeof value === 'string',
  number: (value) => typeof value === 'number' || typeof value === 'bigint',
  integer: (value) => Number.isInteger(value) || typeof value === 'bigint',
  boolean: (value) => typeof value === 'boolean',
  array: Array.isArray,
  object: isJsonObject,
};

function fromText(value: Json, type: InputType): Json {
  if (typeof value !== 'string' || type === 'string') return value;
  if (type === 'array' && !value.startsWith('[')) return [value];
  try {
    return parseUserJson(value.replace(/^(-?)0+(?=\d)/, '$1'));
  } catch {
    return value;
  }
}

/** The first value given. `null` counts as none. */
function givenValue({ name, type }: ExpectedInput, sources: InputSource[]): Json | undefined {
  for (const { fields, isText } of sources) {
    const value = Object.hasOwn(fields, name) ? fields[name] : undefined;
    if (value !== undefined && value !== null) return isText ? fromText(value, type) : value;
  }
  return undefined;
}

/** Every expected input gets a value, if only `null`, so that a template can always name it. */
export function readInputs(expected: ExpectedInput[], sources: InputSource[]): { inputs: JsonObject; faults: Fault[] } {
  const faults: Fault[] = [];
  const entries = expected.map((input): [string, Json] => {
    const { name, type, required } = input;
    const given = givenValue(input, sources);
    if (given === undefined) {
      if (required && input.default === undefined) faults.push({ field: name, message: 'Is required.' });
      return [name, fromText(input.default ?? null, type)];
    }
    if (!fits[type](given)) faults.push({ field: name, message: `Must be of type ${type}.` });
    return [name, given];
  });
  return { inputs: Object.fromEntries(entries), faults };
}
