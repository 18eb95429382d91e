import type { Schema, WrittenSchema } from './written-schema.ts';

export const templateSchema = { type: 'string', pattern: '\\{[{%]' };
const TEMPLATE = { $ref: '#/definitions/template' };

const mapValues = (map: Record<string, Schema>, change: (value: Schema, key: string) => Schema) =>
  Object.fromEntries(Object.entries(map).map(([key, value]) => [key, change(value, key)]));

/** A pattern, so that editors accept these without offering them. JSON Schema has no flag for letter case. */
function inAnyCase(words: unknown[]): Schema {
  const eitherCase = (letter: string) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`;
  return { type: 'string', pattern: `^(${words.join('|').replace(/[a-z]/gi, eitherCase)})$` };
}

const takesAnyText = ({ type, pattern, enum: choices, anyOf, oneOf, const: only }: Schema) =>
  (type ?? 'string') === 'string' && [pattern, choices, anyOf, oneOf, only].every((rule) => rule === undefined);

/** Each other name is a pattern, for the same reason, and will do where the setting is required. */
function withOtherNames(map: Schema, otherNames: Record<string, string>): Schema {
  const { properties = {}, required = [] } = map;
  const othersOf = (own: string) => Object.keys(otherNames).filter((other) => otherNames[other] === own);
  const hasOthers = (own: string) => othersOf(own).length > 0;
  const renamed = Object.entries(properties).filter(([own]) => hasOthers(own));
  if (renamed.length === 0) return map;
  const eitherName = required
    .filter(hasOthers)
    .map((own) => ({ anyOf: [own, ...othersOf(own)].map((name) => ({ required: [name] })) }));
  return {
    ...map,
    patternProperties: Object.fromEntries(renamed.map(([own, schema]) => [`^(${othersOf(own).join('|')})$`, schema])),
    required: required.filter((own) => !hasOthers(own)),
    ...(eitherName.length > 0 && { allOf: eitherName }),
  };
}

interface Place {
  takesTemplate?: boolean;
  /** Whether the value under that key, and all below it, may be a template. */
  takesTemplateAt?: (key: string) => boolean;
}

const anywhere = (takesTemplate: boolean): Place => ({ takesTemplate, takesTemplateAt: () => takesTemplate });

/** Turns the notes of a written schema into plain JSON Schema, which accepts each form that they name. */
export function widen(written: WrittenSchema, { takesTemplate = false, takesTemplateAt }: Place = {}): Schema {
  const { takesOne, ignoresCase, otherSpellings = [], otherNames = {}, otherForm, ...annotated } = written;
  const { description, default: usual, ...tidy } = annotated;
  const inside = (schema: Schema, key = '') => widen(schema, anywhere(takesTemplateAt?.(key) ?? false));
  // The template is offered once, here, and not again by each form.
  const beside = (schema: Schema) => widen(schema, { takesTemplateAt });
  const { properties, additionalProperties, items, anyOf = tidy.oneOf, oneOf, ...rules } = tidy;
  const own: Schema = {
    ...rules,
    ...(properties && { properties: mapValues(properties, inside) }),
    ...(additionalProperties !== undefined && {
      additionalProperties:
        typeof additionalProperties === 'object' ? inside(additionalProperties) : additionalProperties,
    }),
    ...(items && { items: inside(items) }),
  };
  const forms = [
    ...(anyOf ? anyOf.map(beside) : [withOtherNames(own, otherNames)]),
    ...(ignoresCase ? [inAnyCase([...(tidy.enum ?? []), ...otherSpellings])] : []),
    ...(takesOne && items ? [beside(items)] : []),
    ...(otherForm ? [beside(otherForm)] : []),
  ];
  if (takesTemplate && !forms.some(takesAnyText)) forms.push(TEMPLATE);
  return {
    ...(description !== undefined && { description }),
    ...(usual !== undefined && { default: usual }),
    ...(forms.length === 1 ? forms[0] : { anyOf: forms }),
  };
}
