import { z } from 'zod';
import { BusError } from '../bus-error.ts';
import { describeFaults, type Fault, validate } from '../core/decoding.ts';

export const DAY_MS = 24 * 60 * 60 * 1000;

/** What AMQP calls a short string. */
export const shortText = z.string().refine((text) => Buffer.byteLength(text) <= 255, 'May be 255 bytes at most');

// The broker strips line breaks from a name that it declares, but not from one that it routes to.
export const resourceName = shortText.min(1).regex(/^\P{Cc}*$/u, 'May not hold control characters');

export const milliseconds = z
  .int()
  .min(0)
  .max(365 * DAY_MS, 'May be 365 days at most');

export const invalid = (what: string, faults: Fault[]) =>
  new BusError('InvalidInput', `Invalid ${what}: ${describeFaults(faults)}`, faults);

export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.output<Schema> {
  const result = validate(schema, value);
  if (result.ok) return result.value;
  throw invalid(what, result.faults);
}
