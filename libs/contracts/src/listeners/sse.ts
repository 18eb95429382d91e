import { z } from 'zod';
import { oneOrMany } from '../basics/values.ts';
import { headerNameSchema, httpUrlSchema } from '../triggers/http-settings.ts';

const headerValueSchema = z
  .union([z.string().trim(), z.number(), z.boolean()])
  .transform(String)
  .refine((text) => !/[^\t\P{Cc}]/u.test(text), 'Must not contain control characters.');

export const sseConfigSchema = z.strictObject({
  sseEndpointUrl: httpUrlSchema,
  eventTypes: oneOrMany(z.string())
    .transform((lists) => lists.flatMap((list) => list.split(',').map((type) => type.trim())).filter(Boolean))
    .default([])
    .describe('A list, or names with commas between them. Empty allows all.'),
  headers: z.record(headerNameSchema, headerValueSchema).default({}),
  autoReconnect: z.boolean().default(true),
  reconnectDelay: z.int().min(0).max(3_600_000).default(3000).describe('In milliseconds.'),
  stallTimeoutSeconds: z
    .number()
    .min(0)
    .max(86_400)
    .default(45)
    .describe('How long the stream may be silent before it counts as lost. 0 is no limit.'),
});
export type SseConfig = z.infer<typeof sseConfigSchema>;
