import {
  integerFrom,
  isJsonObject,
  isTemplate,
  type Json,
  type JsonObject,
  limits,
  parseUserJson,
  stringifyJson,
} from '@warren/contracts';
import { asList, asObject, fits, type Shape, shapesOf } from './shapes.ts';

export const textOf = (value: Json | undefined): string =>
  value === undefined ? '' : typeof value === 'string' ? value : stringifyJson(value);

/** Text that is no number stays text, for a template or for the server to find fault with. */
export function readNumber(text: string): Json {
  const digits = text.trim();
  if (/^-?\d+$/.test(digits)) return digits.length > limits.jsonIntegerDigits ? text : integerFrom(digits);
  return /^-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(digits) && Number.isFinite(Number(digits))
    ? Number(digits)
    : text;
}

function readJson(value: Json | undefined): Json | undefined {
  try {
    return typeof value === 'string' ? parseUserJson(value) : value;
  } catch {
    return value;
  }
}

/** The value in another shape, with as much of it kept as that shape can hold. */
export function convert(value: Json | undefined, shape: Shape): Json {
  if (value !== undefined && shape.kind !== 'choice' && shape.kind !== 'choices' && fits(shape, value)) return value;
  const read = readJson(value);
  switch (shape.kind) {
    case 'text':
    case 'template':
      return textOf(value ?? undefined);
    case 'number': {
      const number = readNumber(textOf(value));
      return typeof number === 'string' ? 0 : number;
    }
    case 'boolean':
      return read === true;
    case 'constant':
      return shape.value;
    case 'choice':
      return shape.options.find((option) => option === value) ?? shape.options[0] ?? '';
    case 'choices':
      return shape.options.filter((option) => asList(read).includes(option));
    case 'list':
      return Array.isArray(read) ? read : value === '' || isTemplate(value) ? [] : asList(value ?? undefined);
    case 'map':
      return asObject(read);
    case 'group': {
      const shared = Object.entries(asObject(read)).filter(([key]) => shape.properties.has(key));
      return { ...shape.tags, ...Object.fromEntries(shared) };
    }
    case 'json':
      return null;
  }
}

/** What a new item or entry starts as. */
export function blankOf(schema: JsonObject): Json {
  const [shape] = shapesOf(schema);
  return shape ? convert(undefined, shape) : null;
}

export function freeKey(map: JsonObject): string {
  let key = 'name';
  for (let count = 2; Object.hasOwn(map, key); count++) key = `name${count}`;
  return key;
}

const LONGEST_SUMMARY = 80;
const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A few words, however large the value is. */
export function summaryOf(value: Json): string {
  if (Array.isArray(value)) return `List of ${counted(value.length, 'item')}`;
  if (isJsonObject(value)) return `Map of ${counted(Object.keys(value).length, 'field')}`;
  const isLong = typeof value === 'string' && value.length > LONGEST_SUMMARY;
  return stringifyJson(isLong ? `${value.slice(0, LONGEST_SUMMARY)}…` : value);
}
