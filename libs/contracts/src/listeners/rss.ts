import { z } from 'zod';
import { httpUrlSchema } from '../triggers/http-settings.ts';
import { pollIntervalSchema } from './settings.ts';

export const rssConfigSchema = z.strictObject({
  feedUrl: httpUrlSchema,
  maxItems: z.int().min(1).max(100).default(20).describe('The most in one run.'),
  onlyNewItems: z.boolean().default(true),
  includeFullContent: z.boolean().default(true),
  pollIntervalSeconds: pollIntervalSchema(300),
});
export type RssConfig = z.infer<typeof rssConfigSchema>;
