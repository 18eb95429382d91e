import { chatMessageSchema, idSchema, jsonSchema, resolvedAgentSchema, toolSchema } from '@warren/contracts';
import { z } from 'zod';
import { usageSchema } from '../answer.ts';
import { defineEntry } from '../entries.ts';

/** The first step to use an agent pins it for the whole run. */
export const agentResolved = defineEntry('AgentResolved', resolvedAgentSchema);

const offeredToolSchema = toolSchema.extend({ workflowId: idSchema });
export type OfferedTool = z.infer<typeof offeredToolSchema>;

/** The step's settings, which its templates might render differently at a later stage. */
const assignmentSchema = z.object({
  agent: z.string(),
  prompt: z.string(),
  history: z.array(chatMessageSchema),
  tools: z.array(offeredToolSchema),
  maxTurns: z.int(),
});
export type Assignment = z.infer<typeof assignmentSchema>;
export const agentStarted = defineEntry('AgentStarted', assignmentSchema);

/** `call` counts from 0 within its turn. A model's own ids need not be unique. */
const callShape = { turn: z.int(), call: z.int(), tool: z.string() };

/** A call that could not be made has no `run`, and finishes in the same commit. */
const startedCallSchema = z.object({
  ...callShape,
  run: z.object({ id: idSchema, workflowId: idSchema, input: jsonSchema }).nullable(),
});
export type StartedCall = z.infer<typeof startedCallSchema>;
export const toolCallStarted = defineEntry('ToolCallStarted', startedCallSchema);

/** `content` is what the model is told. */
const finishedCallSchema = z.object({ ...callShape, content: z.string(), isError: z.boolean() });
export type FinishedCall = z.infer<typeof finishedCallSchema>;
export const toolCallFinished = defineEntry('ToolCallFinished', finishedCallSchema);

export const conversationCompacted = defineEntry(
  'ConversationCompacted',
  z.object({ count: z.int(), summary: z.string(), usage: usageSchema }),
);
