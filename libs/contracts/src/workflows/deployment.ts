import { z } from 'zod';
import { defineEvent, defineRpc } from '../basics/messages.ts';
import { idSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { deployedScheduleSchema } from '../schedules/schedule-settings.ts';
import { triggerSchema } from '../triggers/trigger.ts';

/** All that another service needs to know of a workflow. */
export const deploymentSchema = z.object({
  organisationId: idSchema,
  workflowId: idSchema,
  revision: z.int().positive().describe('Rises with every change, so the highest one wins whatever the order.'),
  version: z.int().positive(),
  state: z.enum(['enabled', 'disabled', 'deleted']),
  trigger: triggerSchema,
  schedules: z.array(deployedScheduleSchema).optional().describe('Left out if the workflow has never had one.'),
  promptForTaskDescription: z.boolean().optional(),
});
export type Deployment = z.infer<typeof deploymentSchema>;

export const workflowChanged = defineEvent({
  routingKey: 'workflow.changed.v1',
  payload: deploymentSchema,
  groups: ['trigger-ingress', 'scheduler'],
});

/** Every organisation's workflows, deleted ones too, for a service that has to make its copy again. */
export const listDeployments = defineRpc({
  routingKey: 'executor.deployment.list.v1',
  request: pageQuerySchema,
  reply: pageOf(deploymentSchema),
});
