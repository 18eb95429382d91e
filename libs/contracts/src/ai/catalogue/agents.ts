import { z } from 'zod';
import { limits } from '../../basics/limits.ts';
import { defineRpc } from '../../basics/messages.ts';
import { idSchema, labelSchema, nothingSchema, pageOf, pageQuerySchema } from '../../basics/values.ts';
import { actorSchema } from '../../identity/actor.ts';
import { compactionSchema, compactionSettingsSchema, compactionThresholdsSchema } from './compaction.ts';
import { entrySchema, expectedVersionSchema, warningsSchema } from './entries.ts';
import { llmConfigSchema } from './llm-configs.ts';
import { distinctNames, llmNameSchema, memberNameSchema } from './names.ts';

export const agentSettingsSchema = z.object({
  team: z.string().nullable(),
  llm: z.string().nullable().describe("The agent's own configuration, which overrides its team's."),
  instructions: z.string(),
  tools: z.array(z.string()),
  maxTurns: z.int(),
  temperature: z.number().nullable(),
  maxTokens: z.int().nullable(),
  compaction: compactionSettingsSchema,
});
export type AgentSettings = z.infer<typeof agentSettingsSchema>;

export const resolvedLlmSchema = llmConfigSchema
  .pick({ name: true, version: true, model: true, provider: true, contextWindow: true })
  .extend({ source: z.enum(['agent', 'team']) });
export type ResolvedLlm = z.infer<typeof resolvedLlmSchema>;

export const agentSchema = entrySchema.extend({
  ...agentSettingsSchema.shape,
  resolvedLlm: resolvedLlmSchema.nullable().describe('What its next run uses. With `null`, it cannot run.'),
  resolvedCompaction: compactionThresholdsSchema.nullable().describe("For that model's context window."),
});
export type Agent = z.infer<typeof agentSchema>;

const agentRequest = z.object({ actor: actorSchema, name: memberNameSchema });

export const putAgent = defineRpc({
  routingKey: 'ai-gateway.agent.put.v1',
  request: agentRequest.extend({
    team: memberNameSchema.nullable().default(null),
    llm: llmNameSchema.nullable().default(null).describe("A configuration to use in place of the team's."),
    instructions: z.string().max(limits.agentInstructionsLength).default('').describe('The system prompt.'),
    tools: distinctNames(labelSchema(limits.workflowNameLength), limits.agentTools)
      .default([])
      .describe('The names of the workflows that it may call.'),
    maxTurns: z.int().min(1).max(limits.agentTurns).default(10).describe('The most model turns in one run.'),
    temperature: z.number().min(0).max(2).nullable().default(null),
    maxTokens: z.int().min(1).nullable().default(null).describe('The most tokens in one reply.'),
    compaction: compactionSchema.prefault('balanced'),
    expectedVersion: expectedVersionSchema,
  }),
  reply: agentSchema.extend({ warnings: warningsSchema }),
});

export const getAgent = defineRpc({ routingKey: 'ai-gateway.agent.get.v1', request: agentRequest, reply: agentSchema });

/** In order of name. */
export const listAgents = defineRpc({
  routingKey: 'ai-gateway.agent.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema, team: memberNameSchema.optional() }),
  reply: pageOf(agentSchema),
});

export const deleteAgent = defineRpc({
  routingKey: 'ai-gateway.agent.delete.v1',
  request: agentRequest,
  reply: nothingSchema,
});

export const resolvedAgentSchema = agentSchema
  .pick({ name: true, instructions: true, tools: true, maxTurns: true, temperature: true, maxTokens: true })
  .extend({ compaction: compactionThresholdsSchema, llm: resolvedLlmSchema });
export type ResolvedAgent = z.infer<typeof resolvedAgentSchema>;

/** All that a run needs of an agent. `NotFound` for an unknown one, and a `Conflict` for one that has no LLM. */
export const resolveAgent = defineRpc({
  routingKey: 'ai-gateway.agent.resolve.v1',
  request: z.object({ organisationId: idSchema, name: memberNameSchema }),
  reply: resolvedAgentSchema,
});
