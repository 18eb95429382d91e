import { z } from 'zod';
import { anyCase, oneOrMany } from '../basics/values.ts';
import {
  headerNameSchema,
  httpMethodsSchema,
  ipWhitelistSchema,
  maxBodySizeSchema,
  rateWindowsSchema,
  userJsonSchema,
  withoutSuffix,
} from './http-settings.ts';

export const webhookConfigSchema = z
  .strictObject({
    provider: z
      .preprocess(withoutSuffix(/[ -]hmac$/i), anyCase(['generic', 'github', 'stripe', 'slack']))
      .default('generic')
      .describe('Who signs the requests.'),
    secret: z.string().min(1).optional().describe('The signing secret, best given as `{{ secrets.NAME }}`.'),
    generateSecret: z
      .boolean()
      .default(false)
      .describe('In place of `secret`: Warren makes one, and shows it once, at deployment.'),
    hashAlgorithm: anyCase(['sha256', 'sha1', 'sha384', 'sha512'])
      .default('sha256')
      .describe('The hash of a `generic` signature.'),
    replayWindowSeconds: z
      .int()
      .positive()
      .max(86_400)
      .default(300)
      .describe('How far a signed time may be from now. Only Stripe and Slack sign one.'),
    httpMethod: httpMethodsSchema,
    allowedEvents: oneOrMany(z.string().min(1))
      .default([])
      .describe('Event types that start a run. `invoice.*` matches by prefix. Empty allows all.'),
    ipWhitelist: ipWhitelistSchema,
    requiredHeaders: z
      .record(headerNameSchema, z.union([z.string().min(1), z.literal(true)]))
      .default({})
      .describe('Headers that must have the given value, or any value for `true`.'),
    requestSchema: userJsonSchema.optional().describe('A JSON Schema for the body.'),
    maxBodySize: maxBodySizeSchema,
    rateLimit: z
      .union([rateWindowsSchema, z.literal(false)])
      .default({ perMinute: 10, perHour: 100 })
      .describe('Limits on verified deliveries, or `false` for none.'),
  })
  .check(({ value, issues }) => {
    const refuse = (field: string, message: string) =>
      issues.push({ code: 'custom', input: value, path: [field], message });
    if (value.secret === undefined && !value.generateSecret) {
      refuse('secret', 'A webhook needs a secret. Give `secret: "{{ secrets.NAME }}"`, or `generateSecret: true`.');
    }
    if (value.secret !== undefined && value.generateSecret) {
      refuse('generateSecret', 'Give either `secret` or `generateSecret`, not both.');
    }
    if (value.provider !== 'generic' && value.hashAlgorithm !== 'sha256') {
      refuse('hashAlgorithm', `${value.provider} always signs with sha256. Only \`generic\` has a choice.`);
    }
  });
export type WebhookConfig = z.infer<typeof webhookConfigSchema>;
