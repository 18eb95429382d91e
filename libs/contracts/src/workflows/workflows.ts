import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, jsonObjectSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';

export const workflowSchema = z.object({
  id: idSchema,
  name: z.string(),
  version: z.int(),
  enabled: z.boolean(),
  triggerType: z.string(),
  promptForTaskDescription: z.boolean(),
  path: z.string().nullable().describe('Where an HTTP trigger listens.'),
  createdAt: instantSchema,
  updatedAt: instantSchema,
});
export type Workflow = z.infer<typeof workflowSchema>;

const workflowRequest = z.object({ actor: actorSchema, workflowId: idSchema });

const baseVersion = z.coerce
  .number<number | string>()
  .int()
  .min(0)
  .optional()
  .describe('Refuses with 409 unless this is the current version. 0 for a name that must be new.');

// Confidential, because a file may hold a literal secret, and the reply a generated one.
export const deployWorkflow = defineRpc({
  routingKey: 'executor.workflow.deploy.v1',
  confidential: true,
  request: z.object({ actor: actorSchema, source: z.string(), baseVersion }),
  reply: workflowSchema.extend({
    secret: z.string().optional().describe('The webhook secret that `generateSecret` made. Shown this once.'),
    warnings: z.array(z.string()),
  }),
});

/** Deploys an earlier version's file as the next version. */
export const rollBackWorkflow = defineRpc({
  routingKey: 'executor.workflow.rollback.v1',
  confidential: true,
  request: workflowRequest.extend({ version: z.int().positive(), baseVersion }),
  reply: deployWorkflow.reply,
});

export const getWorkflow = defineRpc({
  routingKey: 'executor.workflow.get.v1',
  request: workflowRequest.extend({ version: z.coerce.number<number | string>().int().positive().optional() }),
  reply: workflowSchema.extend({ source: z.string().describe('The file, with references in place of secrets.') }),
});

/** In order of name. */
export const listWorkflows = defineRpc({
  routingKey: 'executor.workflow.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema, name: z.string().max(1000).optional() }),
  reply: pageOf(workflowSchema),
});

/** Newest first. */
export const listWorkflowVersions = defineRpc({
  routingKey: 'executor.workflow.history.v1',
  request: workflowRequest.extend(pageQuerySchema.shape),
  reply: pageOf(z.object({ version: z.int(), deployedAt: instantSchema, deployedBy: idSchema })),
});

export const setWorkflowEnabled = defineRpc({
  routingKey: 'executor.workflow.enable.v1',
  request: workflowRequest.extend({ enabled: z.boolean() }),
  reply: workflowSchema,
});

export const deleteWorkflow = defineRpc({
  routingKey: 'executor.workflow.delete.v1',
  request: workflowRequest,
  reply: nothingSchema,
});

export const nodeTypeSchema = z.object({
  type: z.string(),
  summary: z.string(),
  config: jsonObjectSchema,
  ports: z.array(z.string()).describe('Besides `error`, and those that its settings add.'),
  hasBody: z.boolean().describe('It has `nodes` of its own, and takes no `retry`.'),
  hasTimeout: z.boolean(),
});
export type NodeTypeInfo = z.infer<typeof nodeTypeSchema>;

export const listNodeTypes = defineRpc({
  routingKey: 'executor.node-type.list.v1',
  request: z.object({ actor: actorSchema }),
  reply: pageOf(nodeTypeSchema),
});
