import { z } from 'zod';
import { instantSchema } from '../../basics/values.ts';

/** What configurations, teams and agents have besides their settings. */
export const entrySchema = z.object({
  name: z.string(),
  version: z.int().describe('Grows with each change. A name that is deleted and used again counts on.'),
  createdAt: instantSchema,
  updatedAt: instantSchema,
});

export const warningsSchema = z.array(z.string()).describe('What must still be done before it works.');

export const expectedVersionSchema = z
  .int()
  .min(0)
  .optional()
  .describe('The `version` that is to be replaced, or 0 for a new name. With any other, the answer is 409.');
