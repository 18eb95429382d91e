import path from 'node:path';
import { z } from 'zod';
import { AddressRanges } from './network/address-ranges.ts';
import { EgressPolicy } from './network/egress-policy.ts';

export type Env = Readonly<Record<string, string | undefined>>;

/** The process cannot start as it is set up. The message says why, and is all that an operator needs to see. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}

/** Parses environment variables, of which an empty one counts as unset. No error quotes a value. */
export function readSettings<Schema extends z.ZodType>(schema: Schema, env: Env): z.output<Schema> {
  const result = schema.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value?.trim())));
  if (result.success) return result.data;
  throw new StartupError(result.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`).join('\n'));
}

const listOf = <Parsed>(parse: (entries: string[]) => Parsed) =>
  z
    .string()
    .default('')
    .transform((text, context) => {
      try {
        return parse(text.split(/[\s,]+/).filter(Boolean));
      } catch (error) {
        context.addIssue((error as Error).message);
        return z.NEVER;
      }
    });

const urlWith = (protocol: RegExp, example: string) =>
  z.string().refine((text) => protocol.test(URL.parse(text)?.protocol ?? ''), `Must be a URL like ${example}`);

// A folder's name may hold spaces, so they do not separate entries here.
const foldersSchema = z
  .string()
  .default('')
  .transform((text) =>
    text.split(/[,\n]|:(?=\/)/).flatMap((entry) => (entry.trim() ? [path.resolve(entry.trim())] : [])),
  );

function limitOf(fallback: number, least = 1) {
  const fault = `Must be a whole number from ${least} up.`;
  return z.coerce.number(fault).int(fault).min(least, fault).default(fallback);
}

const PORT_RANGE = 'Must be a number from 0 to 65535.';
const RETENTION_RANGE = 'Must be a whole number of days from 1 to 36500, or `forever`.';

/** What every service reads. docs/configuration.md describes each one. */
export const settingsSchema = z.object({
  PORT: z.coerce.number(PORT_RANGE).int(PORT_RANGE).min(0, PORT_RANGE).max(65_535, PORT_RANGE).default(3000),
  HOST: z.string().default('127.0.0.1'),
  DATABASE_URL: urlWith(/^postgres(ql)?:$/, 'postgres://user:password@host/database').optional(),
  AMQP_URL: urlWith(/^amqps?:$/, 'amqp://user:password@host').optional(),
  WARREN_BUS_NAMESPACE: z
    .string()
    .regex(/^[\w-]{1,60}$/, 'Must be up to 60 letters, digits, `-` and `_`.')
    .default('warren'),
  WARREN_DATA_DIR: z.string().optional(),
  WARREN_DATABASE_WAIT_SECONDS: z.coerce.number().min(0).default(30),
  WARREN_DRAIN_SECONDS: z.coerce.number().min(0).max(3600).default(0),
  WARREN_EGRESS_ALLOW: listOf((entries) => new EgressPolicy(entries)),
  WARREN_FILE_ALLOW: foldersSchema,
  WARREN_LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['debug', 'info', 'warn', 'error', 'silent']))
    .default('info'),
  WARREN_MAX_BACKLOG: limitOf(20_000),
  // With less, the largest body would never find room.
  WARREN_MAX_BODIES_MIB: limitOf(128, 64),
  WARREN_MAX_OUTAGE_BACKLOG: limitOf(1_000_000),
  WARREN_MAX_REQUESTS: limitOf(4000),
  WARREN_PUBLIC_URL: urlWith(/^https?:$/, 'https://warren.example.com')
    .transform((url) => url.replace(/\/+$/, ''))
    .optional(),
  WARREN_RETENTION_DAYS: z
    .union(
      [
        z.literal('forever'),
        z.coerce.number().refine((days) => Number.isInteger(days) && days >= 1 && days <= 36_500, RETENTION_RANGE),
      ],
      RETENTION_RANGE,
    )
    .default(30),
  WARREN_TRUSTED_PROXIES: listOf((entries) => new AddressRanges(entries)),
});
export type Settings = z.output<typeof settingsSchema>;
