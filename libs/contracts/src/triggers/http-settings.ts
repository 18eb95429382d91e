import { z } from 'zod';
import { limits } from '../basics/limits.ts';
import { anyCase, jsonObjectSchema, oneOrMany } from '../basics/values.ts';
import { checkedText } from './references.ts';

export const httpMethods = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type HttpMethod = (typeof httpMethods)[number];

/** For a value that is also known by a longer label, such as `Any Method`. */
export const withoutSuffix = (suffix: RegExp) => (given: unknown) =>
  typeof given === 'string' ? given.replace(suffix, '') : given;

/** One method, a list of them, or `ANY`. Always gives a list. */
export const httpMethodsSchema = oneOrMany(z.preprocess(withoutSuffix(/ method$/i), anyCase([...httpMethods, 'ANY'])))
  .refine((methods) => methods.length > 0, 'Must name at least one method.')
  .transform((given) => httpMethods.filter((method) => given.includes(method) || given.includes('ANY')))
  .default(['POST'])
  .describe('One method, a list of them, or `ANY`.');

export const headerNameSchema = z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'Must be a valid header name.');

const count = z.int().positive().max(1e9).optional();
export const rateWindowsSchema = z.strictObject({
  perMinute: count.describe('The most in a minute.'),
  perHour: count.describe('The most in an hour.'),
  perDay: count.describe('The most in a day.'),
});
export type RateWindows = z.infer<typeof rateWindowsSchema>;

export const maxBodySizeSchema = z
  .int()
  .positive()
  .max(limits.triggerBodyBytes)
  .default(1024 * 1024)
  .describe('The largest body, in bytes.');

const [ipv4Schema, ipv6Schema] = [z.ipv4(), z.ipv6()];

function isAddressOrRange(text: string): boolean {
  const [, address = '', prefix = '0'] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  if (ipv4Schema.safeParse(address).success) return Number(prefix) <= 32;
  return ipv6Schema.safeParse(address).success && Number(prefix) <= 128;
}

export const ipWhitelistSchema = oneOrMany(checkedText(isAddressOrRange, 'Must be an IP address or a CIDR range.'))
  .default([])
  .describe('Addresses and CIDR ranges that may call. Empty allows all.');

export const httpUrlSchema = checkedText(
  (text) => /^https?:$/.test(URL.parse(text)?.protocol ?? ''),
  'Must be an http or https URL.',
);

/** A user's JSON Schema. The executor compiles it at deployment, so that a faulty one is refused there. */
export const userJsonSchema = jsonObjectSchema;
