import { type ExpectedInput, type Fault, fitsType, fromText, type Json, type JsonObject } from '@warren/contracts';

/** Where inputs are looked for. In a path, a query or a form, every value is text whatever it stands for. */
export interface InputSource {
  fields: Record<string, Json | undefined>;
  isText: boolean;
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
    if (!fitsType[type](given)) faults.push({ field: name, message: `Must be of type ${type}.` });
    return [name, given];
  });
  return { inputs: Object.fromEntries(entries), faults };
}
