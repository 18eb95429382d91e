import { z } from 'zod';
import { parsedBy } from '../input/arguments.ts';

const MS_OF_UNIT = { m: 60_000, h: 3_600_000, d: 86_400_000 };

const period = z
  .string()
  .regex(/^[1-9]\d{0,4}[mhd]$/)
  .transform((text) => Date.now() + parseInt(text, 10) * MS_OF_UNIT[text.slice(-1) as keyof typeof MS_OF_UNIT]);

/** A date means its first moment in UTC. A time needs its offset, so that it means the same on every machine. */
export const expiry = parsedBy(
  z.union([period, z.iso.date(), z.iso.datetime({ offset: true })]).transform((when) => new Date(when).toISOString()),
  'Must be a period like 90d, a date like 2030-01-31, or an instant like 2030-01-31T12:00:00Z.',
);
