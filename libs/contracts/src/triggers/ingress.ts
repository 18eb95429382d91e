import { z } from 'zod';
import { defineEvent, defineNotice, defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, jsonSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { deploymentSchema } from '../workflows/deployment.ts';
import { triggerSchema } from './trigger.ts';

/** A trigger's order for one run. */
export const firingSchema = z.object({
  runId: idSchema,
  organisationId: idSchema,
  workflowId: idSchema,
  workflowVersion: z.int().positive(),
  firedAt: instantSchema,
  requestId: z.string().optional(),
  traceparent: z.string().optional().describe('The W3C trace context that the run continues.'),
  replyTo: z.string().optional().describe('The bus address of the replica at which a caller waits for the reply.'),
  lane: z
    .object({ id: idSchema, limit: z.int().positive() })
    .optional()
    .describe('At most `limit` runs of one lane are under way at once.'),
  input: jsonSchema.describe("The trigger's output."),
});
export type Firing = z.infer<typeof firingSchema>;

export const triggerFired = defineEvent({
  routingKey: 'trigger.fired.v1',
  // A large input stays out of the message, and is fetched with `getFiring`.
  payload: firingSchema.partial({ input: true }),
  groups: ['executor'],
});

/** The firing that an accepted delivery made, input included. Refuses with `NotFound` for another organisation's. */
export const getFiring = defineRpc({
  routingKey: 'ingress.firing.get.v1',
  request: z.object({ organisationId: idSchema, runId: idSchema }),
  reply: firingSchema,
});

/** Holds a trigger's route for a deployment that is about to be stored. Refuses with `Conflict` if it is taken. */
export const reserveTrigger = defineRpc({
  routingKey: 'ingress.trigger.reserve.v1',
  request: z.object({ organisationId: idSchema, workflowId: idSchema, trigger: triggerSchema }),
  reply: nothingSchema,
});

/** Does what `workflowChanged` does, and replies once every replica serves the change. */
export const applyDeployment = defineRpc({
  routingKey: 'ingress.trigger.apply.v1',
  request: deploymentSchema,
  reply: nothingSchema,
});

/** Between replicas of ingress: stop trusting the cached deployments, and say so to `replyTo`. */
export const deploymentsChanged = defineNotice({
  routingKey: 'ingress.deployments.changed.v1',
  payload: z.object({ changeId: idSchema, replyTo: z.string() }),
});
export const deploymentsChangeHeard = defineNotice({
  routingKey: 'ingress.deployments.heard.v1',
  payload: z.object({ changeId: idSchema, address: z.string() }),
});

/** Where the api forwards public paths. With the token, ingress believes the client address that the api reports. */
export const locateIngress = defineRpc({
  routingKey: 'ingress.locate.v1',
  confidential: true,
  request: nothingSchema,
  reply: z.object({ url: z.url(), token: z.string() }),
});
export const forwardingHeaders = {
  token: 'x-warren-forward-token',
  clientAddress: 'x-warren-client-address',
  origin: 'x-warren-origin',
} as const;

export const deliveryOutcomes = ['accepted', 'duplicate', 'ignored', 'refused'] as const;
export const deliverySchema = z.object({
  id: idSchema,
  workflowId: idSchema,
  receivedAt: instantSchema,
  outcome: z.enum(deliveryOutcomes),
  reason: z.string().nullable().describe('Why it started no run. The sender may have been told less.'),
  runId: idSchema.nullable(),
  eventType: z.string().nullable(),
  clientAddress: z.string(),
  isReplayable: z.boolean().default(false).describe('Whether it was verified, and what it brought is kept.'),
  replay: z
    .object({ of: idSchema, by: z.string() })
    .nullable()
    .default(null)
    .describe('Set if a user replayed another delivery. `by` is their email address.'),
});
export type Delivery = z.infer<typeof deliverySchema>;

/** Newest first. */
export const listDeliveries = defineRpc({
  routingKey: 'ingress.delivery.list.v1',
  request: pageQuerySchema.extend({
    actor: actorSchema,
    workflowId: idSchema,
    outcome: z.enum(deliveryOutcomes).optional(),
  }),
  reply: pageOf(deliverySchema),
});

const deliveryRequest = z.object({ actor: actorSchema, workflowId: idSchema, deliveryId: idSchema });

/** Refuses with `Conflict` unless it is replayable. */
export const getDeliveryContent = defineRpc({
  routingKey: 'ingress.delivery.content.v1',
  request: deliveryRequest,
  reply: z.object({ input: jsonSchema.describe("The trigger's output.") }),
});

/** Runs the workflow's current version with what the delivery brought. */
export const replayDelivery = defineRpc({
  routingKey: 'ingress.delivery.replay.v1',
  request: deliveryRequest.extend({ idempotencyKey: z.string().min(1).max(1000).optional() }),
  reply: z.object({ runId: idSchema }),
});

export const triggerHealthSchema = z.object({
  status: z.enum(['idle', 'healthy', 'failing', 'disabled']),
  lastSuccessAt: instantSchema.nullable(),
  lastError: z.object({ at: instantSchema, message: z.string() }).nullable(),
});
export type TriggerHealth = z.infer<typeof triggerHealthSchema>;

export const getTriggerHealth = defineRpc({
  routingKey: 'ingress.trigger.health.v1',
  request: z.object({ actor: actorSchema, workflowId: idSchema }),
  reply: triggerHealthSchema,
});
