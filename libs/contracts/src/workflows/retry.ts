import { z } from 'zod';
import { limits } from '../basics/limits.ts';

const DAY_MS = 86_400_000;

/** A node's `retry`. */
export const retrySchema = z.strictObject({
  attempts: z.int().min(1).max(limits.retryAttempts).default(3).describe('How many, with the first.'),
  backoffMs: z.int().min(0).max(DAY_MS).default(1000).describe('The pause before the second attempt.'),
  factor: z.number().min(1).max(10).default(2).describe('Each pause is this many times the one before.'),
  maxBackoffMs: z
    .int()
    .min(0)
    .max(DAY_MS)
    .default(3_600_000)
    .describe("The longest pause, also when a server's `Retry-After` asks for more."),
});
