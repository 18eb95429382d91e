import { anyCase, type Json, limits, memberNameSchema, oneOrMany } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../../../steps/step-failure.ts';
import { withOtherNames } from '../../integrations/settings.ts';
import { defineNode, type EffectContext, type Progress } from '../../node-type.ts';
import { numeric } from '../../setting-schemas.ts';
import { contentOf, totalUsage } from '../answer.ts';
import { callsModel, optionalTextSchema, promptSchema } from '../settings.ts';
import { agentResolved, agentStarted } from './agent-entries.ts';
import { type AgentState, agentStateOf, pinnedAgent, type Turn } from './agent-state.ts';
import { callModel } from './model-calls.ts';
import { offerTools, ToolCalls } from './tool-calls.ts';

const historySchema = z
  .array(
    z.object({
      role: anyCase(['user', 'assistant']).describe('Who said it.'),
      content: optionalTextSchema.describe('What was said.'),
    }),
  )
  .nullish()
  // Some providers refuse an empty message.
  .transform((messages) => (messages ?? []).filter(({ content }) => content.trim() !== ''));

const settingsSchema = z.strictObject({
  agent: memberNameSchema.describe("The agent's name."),
  prompt: promptSchema.describe('Its task.'),
  history: historySchema.describe("The earlier messages, such as a chat trigger's `history`."),
  tools: oneOrMany(z.string().min(1))
    .refine(({ length }) => length <= limits.agentTools, `Must not be more than the limit of ${limits.agentTools}.`)
    .default([])
    .describe("Workflows that it may call besides the agent's own, by name or id."),
  maxTurns: numeric(z.int().min(1).max(limits.agentTurns))
    .optional()
    .describe(
      "In place of the agent's own. If the last turn still asks for tools, they are not run and the step fails.",
    ),
});

async function begin(settings: z.output<typeof settingsSchema>, context: EffectContext): Promise<Progress> {
  const pinned = pinnedAgent(context.journal, settings.agent);
  const agent = pinned ?? (await context.tools.gateway.resolveAgent(context, settings.agent));
  const { prompt, history, maxTurns = agent.maxTurns } = settings;
  const tools = await offerTools([...agent.tools, ...settings.tools], context);
  const started = agentStarted.of({ agent: agent.name, prompt, history, tools, maxTurns });
  return { entries: pinned ? [started] : [agentResolved.of(agent), started] };
}

function outputOf({ turns, summaries }: AgentState, { message, finishReason, model }: Turn): Json {
  const toolCalls = turns
    .flatMap(({ calls }) => calls)
    .map(({ asked, started, finished }) => ({
      tool: asked.function.name,
      runId: started?.run?.id ?? null,
      isError: finished?.isError ?? false,
    }));
  const usage = totalUsage([...turns, ...summaries]);
  return { text: contentOf(message), turns: turns.length, toolCalls, finishReason, usage, model };
}

export const agentNode = defineNode({
  type: 'agent',
  summary: 'Gives a task to an agent, whose tools are other workflows. Each turn and tool call is stored.',
  output: '`{text, finishReason, turns, toolCalls, model, usage}`. Each tool call is `{tool, runId, isError}`.',
  config: withOtherNames(
    { name: 'agent', message: 'prompt', input: 'prompt', task: 'prompt', messages: 'history', max_turns: 'maxTurns' },
    settingsSchema,
  ),
  ...callsModel,
  // Each stage calls the model at most once, so the timeout is for one call and a crash costs one at most.
  async perform(settings, context) {
    const state = agentStateOf(context.journal);
    if (!state) return begin(settings, context);
    const last = state.turns.at(-1);
    if (last?.calls.length === 0) return { output: outputOf(state, last) };
    const { agent, maxTurns } = state.assignment;
    // The last turn's calls are not made, since no model would read their results.
    if (state.turns.length >= maxTurns) {
      const message = `The agent "${agent}" gave no answer within its limit of ${maxTurns} turns (maxTurns).`;
      throw new StepFailure('LimitExceeded', message);
    }
    if (last?.calls.some(({ finished }) => !finished)) return new ToolCalls(state, last, context).advance();
    return { entries: [await callModel(state, context)] };
  },
});
