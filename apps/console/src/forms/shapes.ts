import { isJsonObject, isTemplate, type Json, type JsonObject } from '@warren/contracts';

/** One form that a value may take, and so one way to edit it. Among a field's shapes, `label` is unique. */
export type Shape = { label: string } & (
  | { kind: 'text' | 'number' | 'boolean' | 'template' | 'json' }
  | { kind: 'constant'; value: Json }
  | { kind: 'choice' | 'choices'; options: string[] }
  | { kind: 'list'; item: JsonObject }
  | { kind: 'map'; entry: JsonObject }
  /** `tags` are the constant properties, which tell a union's groups apart. */
  | { kind: 'group'; properties: Map<string, JsonObject>; required: string[]; tags: JsonObject }
);
export type ShapeOf<Kind extends Shape['kind']> = Shape & { kind: Kind };

const ANY_TYPE = ['string', 'number', 'boolean', 'object', 'array', 'null'];
export const TEMPLATE: Shape = { kind: 'template', label: 'Template' };
export const AS_JSON: Shape = { kind: 'json', label: 'JSON' };

export const asObject = (value: Json | undefined): JsonObject => (isJsonObject(value) ? value : {});
export const asList = (value: Json | undefined): Json[] =>
  Array.isArray(value) ? value : value === undefined ? [] : [value];
const textsIn = (value: Json | undefined) => asList(value).filter((item) => typeof item === 'string');

/** A user's key may be `constructor`, which every object seems to have. */
export const childOf = (value: Json | undefined, key: string | number): Json | undefined =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as JsonObject)[key] : undefined;

export function groupOf(schema: JsonObject): ShapeOf<'group'> {
  const all = Object.entries(asObject(schema.properties)).map(([key, each]) => [key, asObject(each)] as const);
  const tags = Object.fromEntries(all.flatMap(([key, each]) => (each.const === undefined ? [] : [[key, each.const]])));
  const properties = new Map(all.filter(([, each]) => each.const === undefined));
  const label = textsIn(Object.values(tags)).join(' ') || 'Settings';
  return { kind: 'group', label, properties, required: textsIn(schema.required), tags };
}

function shapeOfType(type: string, schema: JsonObject): Shape {
  switch (type) {
    case 'string':
      return schema.enum
        ? { kind: 'choice', label: 'Choice', options: textsIn(schema.enum) }
        : { kind: 'text', label: 'Text' };
    case 'integer':
    case 'number':
      return { kind: 'number', label: 'Number' };
    case 'boolean':
      return { kind: 'boolean', label: 'Yes or no' };
    case 'array': {
      const item = asObject(schema.items);
      return item.enum
        ? { kind: 'choices', label: 'Choices', options: textsIn(item.enum) }
        : { kind: 'list', label: 'List', item };
    }
    case 'object':
      return schema.properties
        ? groupOf(schema)
        : { kind: 'map', label: 'Map', entry: asObject(schema.additionalProperties) };
    default:
      return { kind: 'constant', label: 'Null', value: null };
  }
}

const distinct = (shapes: Shape[]) =>
  shapes.filter(({ label }, at) => shapes.findIndex((each) => each.label === label) === at);

/** Every shape that a JSON Schema allows, with its unions flattened. */
export function shapesOf(schema: JsonObject): Shape[] {
  const branches = asList(schema.anyOf ?? schema.oneOf);
  if (branches.length > 0) return distinct(branches.flatMap((branch) => shapesOf(asObject(branch))));
  const { const: value } = schema;
  if (value !== undefined) {
    return [{ kind: 'constant', value, label: typeof value === 'string' ? value : value ? 'On' : 'Off' }];
  }
  const types = schema.type ? textsIn(schema.type) : schema.enum ? ['string'] : ANY_TYPE;
  return distinct(types.map((type) => shapeOfType(type, schema)));
}

export function fits(shape: Shape, value: Json): boolean {
  switch (shape.kind) {
    case 'text':
      return typeof value === 'string';
    case 'template':
      return isTemplate(value);
    case 'number':
      return typeof value === 'number' || typeof value === 'bigint';
    case 'boolean':
      return typeof value === 'boolean';
    case 'constant':
      return value === shape.value;
    case 'choice':
      return typeof value === 'string' && !isTemplate(value);
    case 'choices':
      return asList(value).every((item) => typeof item === 'string' && !isTemplate(item));
    case 'list':
      return Array.isArray(value);
    case 'map':
      return isJsonObject(value);
    case 'group':
      return isJsonObject(value) && Object.entries(shape.tags).every(([key, tag]) => value[key] === tag);
    case 'json':
      return true;
  }
}

/** Past this, a field for each entry would be slow and no help. */
const MOST_ENTRIES = 200;

function hasMoreEntries(value: Json, most: number): boolean {
  const waiting = [value];
  for (const each of waiting) {
    if (typeof each === 'object' && each !== null) waiting.push(...Object.values(each).slice(0, most + 1));
    if (waiting.length > most + 1) return true;
  }
  return false;
}

interface Circumstances {
  takesTemplates: boolean;
  /** The label of the shape that the user chose, or last typed in. */
  picked?: string;
}

/**
 * The shapes that a field offers, and the one that it shows. A value that the schema does not describe is still shown
 * as it is written: the server may take it, and says so if it does not.
 */
export function chooseShape(schema: JsonObject, value: Json | undefined, { takesTemplates, picked }: Circumstances) {
  const allowed = shapesOf(schema);
  const has = (...kinds: Shape['kind'][]) => allowed.some(({ kind }) => kinds.includes(kind));
  const offered = [
    ...allowed,
    ...(takesTemplates && !has('text') ? [TEMPLATE] : []),
    ...(has('list', 'map', 'group') ? [AS_JSON] : []),
  ];
  const shape = keptShape(offered, picked, value) ?? naturalShape(offered, schema, value);
  return { shape, offered: distinct([...offered, shape]) };
}

function keptShape(offered: Shape[], picked: string | undefined, value: Json | undefined): Shape | undefined {
  const shape = [...offered, TEMPLATE, ...shapesOf({})].find(({ label }) => label === picked);
  if (!shape || value === undefined || fits(shape, value)) return shape;
  // Half-typed text must not take its own input away.
  return typeof value === 'string' && (shape.kind === 'number' || shape.kind === 'template') ? shape : undefined;
}

function naturalShape(offered: Shape[], schema: JsonObject, value: Json | undefined): Shape {
  const fitting = (shapes: Shape[], given: Json) => shapes.find((shape) => shape !== AS_JSON && fits(shape, given));
  if (value === undefined) {
    const usual = schema.default ?? undefined;
    return (usual === undefined ? undefined : fitting(offered, usual)) ?? offered[0] ?? AS_JSON;
  }
  if (hasMoreEntries(value, MOST_ENTRIES)) return AS_JSON;
  return fitting(offered, value) ?? fitting(shapesOf({}), value) ?? AS_JSON;
}
