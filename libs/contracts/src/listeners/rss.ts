import { z } from 'zod';
import { httpUrlSchema } from '../triggers/http-settings.ts';
import { pollIntervalSchema } from './settings.ts';

export const rssConfigSchema = z.strictObject({
  feedUrl: httpUrlSchema.describe(
    'RSS 0.9 to 2.0, Atom or JSON Feed. `user:password@` is sent as basic authentication.',
  ),
  maxItems: z
    .int()
    .min(1)
    .max(100)
    .default(20)
    .describe("The most in one run. The rest go into further runs, in the feed's order."),
  onlyNewItems: z.boolean().default(true).describe('With `false`, every poll gives the first `maxItems` of the feed.'),
  includeFullContent: z.boolean().default(true).describe('With `false`, `content` is `null`.'),
  pollIntervalSeconds: pollIntervalSchema(300),
});
export type RssConfig = z.infer<typeof rssConfigSchema>;
