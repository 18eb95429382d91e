import { z } from 'zod';
import { oneOrMany } from '../basics/values.ts';
import { headerNameSchema, httpUrlSchema } from '../triggers/http-settings.ts';

const headerValueSchema = z
  .union([z.string().trim(), z.number(), z.boolean()])
  .transform(String)
  .refine((text) => !/[^\t\P{Cc}]/u.test(text), 'Must not contain control characters.');

export const sseConfigSchema = z.strictObject({
  sseEndpointUrl: httpUrlSchema.describe('The stream.'),
  eventTypes: oneOrMany(z.string())
    .transform((lists) => lists.flatMap((list) => list.split(',').map((type) => type.trim())).filter(Boolean))
    .default([])
    .describe('A list, or names with commas. An event without a type is a `message`. Empty allows all.'),
  headers: z.record(headerNameSchema, headerValueSchema).default({}).describe('Headers to send.'),
  autoReconnect: z.boolean().default(true).describe('Whether to connect again when the stream ends.'),
  reconnectDelay: z
    .int()
    .min(0)
    .max(3_600_000)
    .default(3000)
    .describe("In milliseconds. The stream's `retry` replaces it. Failures in a row double it, up to 30 s."),
  stallTimeoutSeconds: z
    .number()
    .min(0)
    .max(86_400)
    .default(45)
    .describe('Reconnect after this much silence. A comment is a sign of life. `0` is no limit.'),
});
export type SseConfig = z.infer<typeof sseConfigSchema>;
