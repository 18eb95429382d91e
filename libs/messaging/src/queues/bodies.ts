import type { z } from 'zod';
import { BusError } from '../bus-error.ts';
import type { Decoded } from '../core/decoding.ts';
import { MAX_MESSAGE_BYTES, MIB } from '../core/limits.ts';
import type { Protocol } from '../core/protocol.ts';
import { checked, invalid } from './checks.ts';
import { bytes } from './definitions.ts';

export function encodeBody(protocol: Protocol, name: string, schema: z.ZodType, payload: unknown): Buffer {
  if (schema !== bytes) {
    const body = protocol.encode(name, payload);
    // Checked as its consumer will see it, so that the sender hears of a fault that would make a dead letter.
    const decoded = protocol.decode(schema, body);
    if (!decoded.ok) throw invalid(`message for ${name}`, decoded.faults);
    return Buffer.from(body);
  }
  const body = checked(bytes, payload, `message for ${name}`);
  if (body.length <= MAX_MESSAGE_BYTES) return Buffer.from(body);
  throw new BusError('TooLarge', `A message for ${name} may be ${MAX_MESSAGE_BYTES / MIB} MiB at most.`);
}

export const decodeBody = <Schema extends z.ZodType>(protocol: Protocol, schema: Schema, content: Buffer) =>
  ((schema as z.ZodType) === bytes ? { ok: true, value: content } : protocol.decode(schema, content)) as Decoded<
    z.output<Schema>
  >;
