import { limits } from './limits.ts';

/** A user's value. An integer past 2^53 is a `bigint`, so that it keeps its digits. */
export type Json = null | boolean | number | bigint | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

// TypeScript's library does not describe JSON source text access yet.
type SourceReviver = (key: string, value: unknown, context: { source?: string }) => unknown;
const nativeJson = JSON as unknown as {
  parse(text: string, reviver: SourceReviver): Json;
  rawJSON(text: string): unknown;
};

/** Only text with a long number, or a long exponent, can hold a value that a double would spoil. */
const MAY_LOSE_DIGITS = /[:,[]\s*-?\d{16}|^\s*-?\d{16}|\d[eE]\+?\d{3,}\s*(?:[,\]}]|$)/;
const INTEGER = /^-?\d+$/;

/** The exact value of an integer's digits. */
export function integerFrom(digits: string): number | bigint {
  const nearest = Number(digits);
  if (Number.isSafeInteger(nearest)) return nearest;
  if (digits.length > limits.jsonIntegerDigits) {
    throw new SyntaxError(`An integer has more than ${limits.jsonIntegerDigits} digits`);
  }
  return BigInt(digits);
}

const keepDigits: SourceReviver = (_key, value, { source }) => {
  if (typeof value !== 'number' || source === undefined) return value;
  if (INTEGER.test(source)) return integerFrom(source);
  if (!Number.isFinite(value)) throw new SyntaxError(`The number ${source.slice(0, 40)} is out of range`);
  return value;
};

/** `JSON.parse` that keeps large integers. For text from outside, use `parseUserJson`. */
export function parseJson(text: string): Json {
  return MAY_LOSE_DIGITS.test(text) ? nativeJson.parse(text, keepDigits) : (JSON.parse(text) as Json);
}

/** One form of V8's message quotes the text around the fault. */
const QUOTATION = /(?:^|, )(?:\.\.\.)?".*is not valid JSON$/s;

/**
 * `parseJson` with the depth limit, which is checked before anything recursive sees the value. Its errors quote no more
 * than one character of the text, which may hold a secret.
 */
export function parseUserJson(text: string): Json {
  if (nestsTooDeep(text)) throw new SyntaxError(`The JSON nests deeper than the limit of ${limits.jsonDepth} levels`);
  try {
    return parseJson(text);
  } catch (error) {
    // eslint-disable-next-line preserve-caught-error -- the cause holds the quotation
    throw new SyntaxError((error as Error).message.replace(QUOTATION, '') || 'Unexpected token');
  }
}

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = new TextEncoder().encode('"\\[]{}');

function nestsTooDeep(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (inString) {
      if (code === BACKSLASH) at++;
      else if (code === QUOTE) inString = false;
    } else if (code === QUOTE) inString = true;
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_ARRAY || code === OPEN_OBJECT) && ++depth > limits.jsonDepth) return true;
  }
  return false;
}

const writeDigits = (_key: string, value: unknown) =>
  typeof value === 'bigint' ? nativeJson.rawJSON(value.toString()) : value;

/** `JSON.stringify` that writes a `bigint` as its digits. */
export function stringifyJson(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value ?? null, undefined, indent);
  } catch {
    // A replacer is several times slower, so only a value that holds a bigint pays for one.
    return JSON.stringify(value, writeDigits, indent);
  }
}

/** A copy with the nearest double for each `bigint`, for a library that knows none. */
export const withDoubles = (value: Json): unknown => JSON.parse(stringifyJson(value));

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A copy of `value` in which `change` has replaced each string. Keys stay as they are. */
export function mapStrings(value: Json, change: (text: string) => Json): Json {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStrings(item, change)]));
}
