import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema, jsonObjectSchema, jsonSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { runErrorSchema, runStatuses } from '../runs/runs.ts';

export const MCP_PATH = '/mcp';

export const toolSchema = z.object({ name: z.string(), description: z.string(), inputSchema: jsonObjectSchema });
export type Tool = z.infer<typeof toolSchema>;

/** The enabled workflows that are marked as tools and open to the actor's role, in order of name. */
export const listTools = defineRpc({
  routingKey: 'executor.tool.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(toolSchema),
});

/** Starts the tool's run, unless `idempotencyKey` names one already. */
export const callTool = defineRpc({
  routingKey: 'executor.tool.call.v1',
  request: z.object({
    actor: actorSchema,
    name: z.string().max(1000),
    arguments: jsonSchema,
    idempotencyKey: z.string().min(1).max(1000).optional(),
  }),
  reply: z.object({ runId: idSchema }),
});

export const toolOutcomeSchema = z.object({
  status: z.enum(runStatuses),
  result: jsonSchema.describe('As a `sub-workflow` node gives it, with secrets masked.'),
  replyStatus: z.int().nullable().describe('The status that a `webhook-response` gave.'),
  error: runErrorSchema.nullable(),
});
export type ToolOutcome = z.infer<typeof toolOutcomeSchema>;

export const getToolOutcome = defineRpc({
  routingKey: 'executor.tool.outcome.v1',
  request: z.object({ organisationId: idSchema, runId: idSchema }),
  reply: toolOutcomeSchema,
});
