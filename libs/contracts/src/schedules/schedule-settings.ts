import { v5 } from 'uuid';
import { z } from 'zod';
import { stringifyJson } from '../basics/json.ts';
import { limits } from '../basics/limits.ts';
import { byteLengthOf } from '../basics/text.ts';
import { anyCase, instantSchema, jsonSchema, labelSchema, oneOrMany } from '../basics/values.ts';

export const catchUpPolicies = ['latest', 'all', 'skip'] as const;

const text = z.string().max(500);

/** When a schedule fires, as its author writes it. `@warren/calendar` makes sense of the texts. */
export const timingSettingsSchema = z.strictObject({
  scheduleType: anyCase(['interval', 'daily', 'cron'])
    .optional()
    .describe('Which counts, if several timings are given.'),
  schedule: text.optional().describe('Cron or English, such as `every weekday at 9am`.'),
  cronExpression: text.optional().describe('Cron, in five fields.'),
  intervalMinutes: z.int().min(1).max(limits.intervalMinutes).optional().describe('The time between two slots.'),
  dailyTime: text.optional().describe('A time of day, such as `09:00`.'),
  days: oneOrMany(z.union([text, z.int()]))
    .optional()
    .describe('For `dailyTime`: such as `[mon, thu]`, `mon-fri` or `weekends`. Without it, every day.'),
  timezone: text.default('UTC').describe('An IANA zone, or `Eastern`, `Central`, `Pacific`, `London` or `Tokyo`.'),
  startDate: text.optional().describe('A date or a time, before which it does not fire.'),
  endDate: text.optional().describe('A date or a time, after which it does not fire.'),
});
export type TimingSettings = z.infer<typeof timingSettingsSchema>;

export const scheduleNameSchema = labelSchema(100).normalize();

export const scheduleSettingsSchema = timingSettingsSchema.extend({
  name: scheduleNameSchema.default('default').describe('It keeps its history for as long as it keeps its name.'),
  enabled: z.boolean().default(true).describe('Whether it fires.'),
  inputPayload: jsonSchema
    .refine(
      (payload) => byteLengthOf(stringifyJson(payload)) <= limits.schedulePayloadBytes,
      `Must not exceed the limit of ${limits.schedulePayloadBytes} bytes.`,
    )
    .default({})
    .describe('Passed to each run. Up to 64 KiB.'),
  maxConcurrent: z
    .int()
    .min(1)
    .max(1_000_000)
    .optional()
    .describe('The most of its runs at once. Others queue, oldest first.'),
  catchUp: anyCase(catchUpPolicies).default('latest').describe('Which slots to run after an outage.'),
});
export type ScheduleSettings = z.infer<typeof scheduleSettingsSchema>;

/** Settings as they were understood. They are stored so, and a later reader of English cannot change their meaning. */
export const timingSchema = z.object({
  rule: z.union([z.object({ cron: z.string() }), z.object({ intervalMinutes: z.int().positive() })]),
  /** The English that it was given in, if any. */
  text: z.string().nullable(),
  timezone: z.string(),
  startAt: instantSchema.nullable(),
  endAt: instantSchema.nullable(),
});
export type Timing = z.infer<typeof timingSchema>;

export const scheduleSpecSchema = z.object({
  name: z.string(),
  timing: timingSchema,
  enabled: z.boolean(),
  inputPayload: jsonSchema,
  maxConcurrent: z.int().nullable(),
  catchUp: z.enum(catchUpPolicies),
});
export type ScheduleSpec = z.infer<typeof scheduleSpecSchema>;

export const deployedScheduleSchema = scheduleSpecSchema.extend({
  anchor: instantSchema.describe('When it first had its rule and zone. An interval counts from here.'),
  since: instantSchema.describe('When its timing last changed, or it was turned on or off. No earlier slot is owed.'),
});
export type DeployedSchedule = z.infer<typeof deployedScheduleSchema>;

/** By name, so that a schedule keeps its history through edits. */
export const scheduleIdOf = (workflowId: string, name: string): string => v5(`schedule:${name}`, workflowId);

/** The lane that holds a schedule's runs to its `maxConcurrent`. */
export const laneOf = (workflowId: string, { name, maxConcurrent }: ScheduleSpec) =>
  maxConcurrent === null ? undefined : { id: scheduleIdOf(workflowId, name), limit: maxConcurrent };

export const TASK_CONFLICT =
  "Cannot enable trigger: workflow requires user input before starting. Disable 'Prompt for task description' first.";
