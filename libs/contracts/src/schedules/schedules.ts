import { z } from 'zod';
import { limits } from '../basics/limits.ts';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, jsonSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { runStatuses, taskDescriptionSchema } from '../runs/runs.ts';
import { firingSchema, triggerHealthSchema } from '../triggers/ingress.ts';
import { deploymentSchema } from '../workflows/deployment.ts';
import { catchUpPolicies, timingSettingsSchema } from './schedule-settings.ts';

const describedTiming = {
  cron: z.string().nullable().describe('`null` for an interval that cron cannot express.'),
  display: z.string().describe('Such as `Every weekday at 9am (America/New_York)`.'),
};

export const scheduleSchema = z.object({
  id: idSchema,
  workflowId: idSchema,
  name: z.string(),
  ...describedTiming,
  text: z.string().nullable().describe('The English that it was given in, if any.'),
  intervalMinutes: z.int().nullable(),
  timezone: z.string(),
  enabled: z.boolean().describe('False also while its workflow is disabled.'),
  startDate: instantSchema.nullable(),
  endDate: instantSchema.nullable(),
  inputPayload: jsonSchema,
  maxConcurrent: z.int().nullable(),
  catchUp: z.enum(catchUpPolicies),
  fireCount: z.int(),
  lastFiredAt: instantSchema.nullable(),
  nextFireAt: instantSchema.nullable(),
  health: triggerHealthSchema,
});
export type Schedule = z.infer<typeof scheduleSchema>;

export const firingSources = ['tick', 'timer', 'manual', 'backfill'] as const;
export type FiringSource = (typeof firingSources)[number];

export const scheduleFiringSchema = z.object({
  scheduledTime: instantSchema,
  firedAt: instantSchema.nullable(),
  source: z.enum(firingSources).describe('`tick` is a CronJob, and `timer` the scheduler itself.'),
  outcome: z.enum(['fired', 'missed']),
  delayed: z.boolean(),
  runId: idSchema.nullable(),
  runStatus: z.enum(runStatuses).nullable(),
});
export type ScheduleFiring = z.infer<typeof scheduleFiringSchema>;

const scheduleRequest = z.object({ actor: actorSchema, scheduleId: idSchema });
const moment = z.string().max(100);

export const previewSchedule = defineRpc({
  routingKey: 'scheduler.schedule.preview.v1',
  request: z.object({
    ...timingSettingsSchema.shape,
    actor: actorSchema,
    from: moment.optional().describe('A date or a time. The default is now.'),
    count: z.int().min(1).max(limits.previewSlots).default(5),
  }),
  reply: z.object({ ...describedTiming, next: z.array(instantSchema) }),
});

/** In order of workflow id and name. */
export const listSchedules = defineRpc({
  routingKey: 'scheduler.schedule.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema, workflow: idSchema.optional() }),
  reply: pageOf(scheduleSchema),
});

export const getSchedule = defineRpc({
  routingKey: 'scheduler.schedule.get.v1',
  request: scheduleRequest,
  reply: scheduleSchema,
});

export const setScheduleEnabled = defineRpc({
  routingKey: 'scheduler.schedule.enable.v1',
  request: scheduleRequest.extend({ enabled: z.boolean() }),
  reply: scheduleSchema,
});

/** Newest slot first. */
export const listScheduleFirings = defineRpc({
  routingKey: 'scheduler.firing.list.v1',
  request: scheduleRequest.extend(pageQuerySchema.shape),
  reply: pageOf(scheduleFiringSchema),
});

export const fireSchedule = defineRpc({
  routingKey: 'scheduler.schedule.fire.v1',
  request: scheduleRequest.extend({
    taskDescription: taskDescriptionSchema.optional(),
    idempotencyKey: z.string().min(1).max(1000).optional(),
  }),
  reply: z.object({ runId: idSchema }),
});

export const backfillSchedule = defineRpc({
  routingKey: 'scheduler.schedule.backfill.v1',
  request: scheduleRequest.extend({
    from: moment.describe("The first date or time. Without a zone, it is in the schedule's."),
    to: moment.describe('The last date or time. Slots that are still to come are left out.'),
  }),
  reply: z.object({
    runIds: z.array(idSchema).describe('The runs that this request started, in the order of their slots.'),
    alreadyFired: z.int(),
  }),
});

/** The worst health among a workflow's schedules. */
export const getSchedulesHealth = defineRpc({
  routingKey: 'scheduler.workflow.health.v1',
  request: z.object({ actor: actorSchema, workflowId: idSchema }),
  reply: triggerHealthSchema,
});

/** Does what `workflowChanged` does, and replies when it is done. */
export const applySchedules = defineRpc({
  routingKey: 'scheduler.workflow.apply.v1',
  request: deploymentSchema,
  reply: nothingSchema,
});

export const getScheduledFiring = defineRpc({
  routingKey: 'scheduler.firing.get.v1',
  request: z.object({ organisationId: idSchema, runId: idSchema }),
  reply: firingSchema,
});

/** The workflow's stream holds this switch, so that it and the prompt for a task can never both be on. */
export const switchSchedule = defineRpc({
  routingKey: 'executor.schedule.switch.v1',
  request: z.object({ actor: actorSchema, workflowId: idSchema, name: z.string(), enabled: z.boolean() }),
  reply: deploymentSchema,
});
