import { type Fault, isJsonObject, type Json, type JsonObject, stringifyJson } from '@warren/contracts';
import type { UserSchema } from '@warren/runtime';

const LARGE_BODY_BYTES = 4 * 1024 * 1024;
const LARGE_FIELD_LENGTH = 64 * 1024;

/** Fields that an output shows a second time. Two copies of a large body would not fit, so its large fields are left out. */
export function repeatableFields(fields: Json, bodyBytes: number): JsonObject {
  if (!isJsonObject(fields)) return {};
  if (bodyBytes <= LARGE_BODY_BYTES) return fields;
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => stringifyJson(value).length <= LARGE_FIELD_LENGTH),
  );
}

/** What `schema` finds wrong with a body. A fault of the body as a whole is named `body`. */
export const bodyFaults = (schema: UserSchema | undefined, body: Json): Fault[] =>
  schema?.(body).map((fault) => ({ ...fault, field: fault.field || 'body' })) ?? [];
