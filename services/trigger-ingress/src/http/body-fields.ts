import { type Fault, isJsonObject, type Json, type JsonObject, stringifyJson } from '@warren/contracts';
import type { UserSchema } from '@warren/runtime';

const LARGE_BODY_BYTES = 4 * 1024 * 1024;
const MOST_REPEATED_BYTES = 1024 * 1024;

/** Fields that an output shows a second time. Two copies of a large body would not fit, so only its smallest fields are kept. */
export function repeatableFields(fields: Json, bodyBytes: number): JsonObject {
  if (!isJsonObject(fields)) return {};
  if (bodyBytes <= LARGE_BODY_BYTES) return fields;
  let room = MOST_REPEATED_BYTES;
  const sized = Object.entries(fields).map((field) => ({ field, bytes: Buffer.byteLength(stringifyJson(field)) }));
  const kept = sized.sort((a, b) => a.bytes - b.bytes).filter(({ bytes }) => (room -= bytes) >= 0);
  return Object.fromEntries(kept.map(({ field }) => field));
}

/** What `schema` finds wrong with a body. A fault of the body as a whole is named `body`. */
export const bodyFaults = (schema: UserSchema | undefined, body: Json): Fault[] =>
  schema?.(body).map((fault) => ({ ...fault, field: fault.field || 'body' })) ?? [];

/** A dotted name is tried whole first, because some, such as the claim `https://example.com/roles`, hold dots. */
export function valueAt(fields: Json | undefined, name: string): Json | undefined {
  if (!isJsonObject(fields)) return undefined;
  if (Object.hasOwn(fields, name)) return fields[name];
  const dot = name.indexOf('.');
  return dot < 0 ? undefined : valueAt(valueAt(fields, name.slice(0, dot)), name.slice(dot + 1));
}
