import { z } from 'zod';
import { labelSchema } from '../basics/values.ts';
import { callerSettingsSchema } from './caller-settings.ts';

export const LONGEST_CHAT_HISTORY = 50;

export const chatConfigSchema = z.strictObject({
  sessionIdField: labelSchema(200).default('sessionId').describe('The field that names the session. May be dotted.'),
  messageField: labelSchema(200).default('message').describe('The field that holds the message. May be dotted.'),
  includeHistory: z
    .boolean()
    .default(true)
    .describe('With `false`, `history` is empty. Messages are still stored and in order.'),
  maxHistoryLength: z
    .int()
    .min(1)
    .max(LONGEST_CHAT_HISTORY)
    .default(10)
    .describe('The most entries in `history`. A message and its reply are two.'),
  ...callerSettingsSchema.shape,
});
export type ChatConfig = z.infer<typeof chatConfigSchema>;
