import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { runsPeriodShape } from './runs.ts';

const MOST_BUCKETS = 200;

const durationSchema = z.number().nullable();

export const runTallySchema = z.object({
  runs: z.int().describe('Those that have not ended too.'),
  succeeded: z.int(),
  failed: z.int(),
  cancelled: z.int(),
  medianMs: durationSchema.describe('From creation to end, of the runs that succeeded or failed.'),
  p95Ms: durationSchema,
});
export type RunTally = z.infer<typeof runTallySchema>;

export const runFiguresSchema = z.object({
  from: instantSchema,
  to: instantSchema,
  total: runTallySchema,
  buckets: z.array(runTallySchema.extend({ start: instantSchema })).describe('Of equal length, oldest first.'),
  workflows: z
    .array(runTallySchema.extend({ workflowId: idSchema, workflowName: z.string(), lastRunAt: instantSchema }))
    .describe('Those that ran, busiest first.'),
});
export type RunFigures = z.infer<typeof runFiguresSchema>;

/** The period ends now, and is 24 hours long, unless `to` and `from` say otherwise. */
export const getRunFigures = defineRpc({
  routingKey: 'executor.run.figures.v1',
  request: z.object({
    actor: actorSchema,
    workflow: idSchema.optional(),
    ...runsPeriodShape,
    buckets: z.coerce.number<number | string>().int().min(1).max(MOST_BUCKETS).default(24),
  }),
  reply: runFiguresSchema,
});
