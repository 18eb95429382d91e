import type { z } from 'zod';
import type { Codec } from '../bus-options.ts';

/** Text when it never left the process, and bytes when it came from a broker. */
export type Body = string | Uint8Array;

export interface Fault {
  /** A path such as `a.b[2]`, or empty for the message as a whole. */
  field: string;
  message: string;
}

export type Decoded<Value> = { ok: true; value: Value } | { ok: false; faults: Fault[] };

/** A request as it came: it fits its schema, or else there are only its bytes and what is wrong with them. */
export type Input<Value> = { kind: 'parsed'; value: Value } | { kind: 'unparsed'; bytes: Uint8Array; faults: Fault[] };

export const inputOf = <Value>(decoded: Decoded<Value>, body: Body): Input<Value> =>
  decoded.ok
    ? { kind: 'parsed', value: decoded.value }
    : { kind: 'unparsed', bytes: typeof body === 'string' ? Buffer.from(body) : body, faults: decoded.faults };

const MAX_FAULTS = 50;
const utf8 = new TextDecoder('utf-8', { fatal: true });

const refuse = (message: string): Decoded<never> => ({ ok: false, faults: [{ field: '', message }] });

export function parseBody(codec: Codec, body: Body): Decoded<unknown> {
  let text: string;
  try {
    text = typeof body === 'string' ? body : utf8.decode(body);
  } catch {
    return refuse('Not UTF-8 text');
  }
  try {
    return { ok: true, value: codec.parse(text) };
  } catch {
    // A parser's own message quotes the text, which may hold a secret.
    return refuse('Not JSON');
  }
}

export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown): Decoded<z.output<Schema>> {
  try {
    const result = schema.safeParse(value);
    if (result.success) return { ok: true, value: result.data };
    const issues = result.error.issues.slice(0, MAX_FAULTS);
    return { ok: false, faults: issues.map(({ path, message }) => ({ field: fieldName(path), message })) };
  } catch {
    // Even `safeParse` throws, when a transform does or when deep nesting overflows the stack.
    return refuse('Could not be checked against its schema');
  }
}

export function decode<Schema extends z.ZodType>(codec: Codec, schema: Schema, body: Body): Decoded<z.output<Schema>> {
  const parsed = parseBody(codec, body);
  return parsed.ok ? validate(schema, parsed.value) : parsed;
}

export const describeFaults = (faults: Fault[]) =>
  faults.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join('; ');

const fieldName = (path: PropertyKey[]) =>
  path.map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`)).join('');
