import { integerFrom, isJsonObject, type Json, type JsonObject } from '@warren/contracts';
import { BSON } from 'mongodb';
import { z } from 'zod';
import type { Path } from '../../../templates/settings-template.ts';
import { invalidSetting } from '../settings.ts';

const digits = z.union([z.string(), z.number(), z.bigint()]).transform(String);
const whole = digits.pipe(z.string().regex(/^-?\d+$/));
const fitsLong = (value: bigint) => BigInt.asIntN(64, value) === value;

/** The forms of Extended JSON that are plain values. A pattern or code would act on the server, so neither is here. */
const FORMS: Record<string, { schema: z.ZodType; expected: string }> = {
  $oid: { schema: z.string().regex(/^[\da-f]{24}$/i), expected: '24 hexadecimal digits' },
  $date: {
    schema: z.union([z.iso.datetime({ offset: true }), z.iso.date(), z.int(), z.strictObject({ $numberLong: whole })]),
    expected: 'a date, a time with a zone, or milliseconds since 1970',
  },
  $numberInt: { schema: whole.refine((text) => Number(text) === (Number(text) | 0)), expected: 'a 32-bit integer' },
  $numberLong: { schema: whole.refine((text) => fitsLong(BigInt(text))), expected: 'a 64-bit integer' },
  $numberDouble: { schema: digits, expected: 'a number' },
  $numberDecimal: { schema: digits, expected: 'a number of up to 34 digits' },
  $binary: { schema: z.strictObject({ base64: z.base64(), subType: z.string() }), expected: '{base64, subType}' },
  $uuid: { schema: z.guid(), expected: 'a UUID' },
  $timestamp: { schema: z.strictObject({ t: z.uint32(), i: z.uint32() }), expected: '{t, i}' },
};

/** Whether it stands for one value, as `{"$oid": "…"}` does. */
export function isTyped(value: JsonObject): boolean {
  const [key = '', ...others] = Object.keys(value);
  return others.length === 0 && Object.hasOwn(FORMS, key);
}

function toTyped(value: JsonObject, path: Path): unknown {
  const [tag = ''] = Object.keys(value);
  try {
    const content = FORMS[tag]?.schema.parse(value[tag]);
    if (tag === '$date' && typeof content === 'number') return new Date(new Date(content).toISOString());
    return BSON.EJSON.deserialize({ [tag]: content }, { relaxed: false });
  } catch {
    throw invalidSetting([...path, tag], `Must be ${FORMS[tag]?.expected ?? 'valid'}.`);
  }
}

export function toBson(value: Json, path: Path): unknown {
  if (typeof value === 'string' && !value.isWellFormed()) {
    throw invalidSetting(path, 'MongoDB text cannot hold half of a surrogate pair.');
  }
  // The driver would store it as a double.
  if (typeof value === 'number' && Number.isSafeInteger(value) && value !== (value | 0)) return BigInt(value);
  if (typeof value === 'bigint' && !fitsLong(value)) return toTyped({ $numberDecimal: value }, path);
  if (Array.isArray(value)) return value.map((item, at) => toBson(item, [...path, at]));
  if (!isJsonObject(value)) return value;
  if (isTyped(value)) return toTyped(value, path);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [toBson(key, path), toBson(item, [...path, key])]),
  );
}

/** Relaxed Extended JSON, in which a 64-bit integer keeps its digits. */
export function fromBson(value: unknown): Json {
  if (typeof value === 'bigint') return integerFrom(String(value));
  if (Array.isArray(value)) return value.map(fromBson);
  const isSpecial =
    value instanceof BSON.BSONValue || value instanceof Date || (typeof value === 'number' && !Number.isFinite(value));
  if (isSpecial) return BSON.EJSON.serialize(value, { relaxed: true });
  if (!isJsonObject(value)) return (value ?? null) as Json;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fromBson(item)]));
}
