import { z } from 'zod';
import { defineJob } from '../index.ts';

export const emailDefinition = {
  name: 'email-emailjob-v1.0.0',
  request: z.object({ to: z.string() }),
  reply: z.object({ id: z.string() }),
  errors: { Bounced: z.object({ retryAt: z.iso.date().transform((day) => new Date(day)) }), Blocked: z.void() },
};
export const email = defineJob(emailDefinition);
export const anything = defineJob({ name: 'anything.v1', request: z.any(), reply: z.any() });
export const increment = defineJob({ name: 'counter.increment.v1', request: z.number() });
export const read = defineJob({ name: 'counter.read.v1', request: z.null(), reply: z.number() });

export const untilAborted = (signal) =>
  new Promise((resolve) => signal.addEventListener('abort', () => resolve(signal.reason)));
