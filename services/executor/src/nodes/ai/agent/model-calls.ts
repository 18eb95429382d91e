import { type ChatTool, stringifyJson } from '@warren/contracts';
import type { EffectContext, Entry } from '../../node-type.ts';
import { contentOf, modelTurnFinished } from '../answer.ts';
import { conversationCompacted } from './agent-entries.ts';
import type { AgentState } from './agent-state.ts';
import { type Compaction, planCompaction, type Pressure } from './compaction.ts';
import { messagesOf } from './conversation.ts';
import { cutTo, tokensIn } from './tokens.ts';

const chatToolsOf = ({ assignment }: AgentState): ChatTool[] =>
  assignment.tools.map(({ name, description, inputSchema: parameters }) => ({
    type: 'function',
    function: { name, description, parameters },
  }));

function pressureOf(state: AgentState): Pressure {
  const { compaction, llm, maxTokens } = state.agent;
  const { contextWindow } = llm;
  const replyTokens = Math.min(maxTokens ?? 0, contextWindow / 2);
  return {
    ...compaction,
    triggerTokens: Math.min(compaction.triggerTokens, contextWindow - replyTokens),
    contextWindow,
    otherTokens: tokensIn(stringifyJson(chatToolsOf(state))),
    reportedTokens: state.reportedTokens,
  };
}

async function summarise({ agent: { llm } }: AgentState, plan: Compaction, context: EffectContext): Promise<Entry> {
  const request = { model: llm.name, messages: plan.request, max_tokens: plan.summaryTokens };
  const { message, usage } = await context.tools.gateway.chat(context, request, llm.version);
  // A model may spend all its tokens on thought. The start of the transcript is then better than nothing.
  const text = contentOf(message).trim() || plan.transcript;
  return conversationCompacted.of({ count: plan.count, summary: cutTo(plan.summaryTokens, text), usage });
}

async function takeTurn(state: AgentState, context: EffectContext): Promise<Entry> {
  const { llm, temperature, maxTokens } = state.agent;
  const tools = chatToolsOf(state);
  const request = {
    model: llm.name,
    messages: messagesOf(state.conversation),
    tools: tools.length > 0 ? tools : undefined,
    temperature: temperature ?? undefined,
    max_tokens: maxTokens ?? undefined,
  };
  const answer = await context.tools.gateway.chat(context, request, llm.version);
  return modelTurnFinished.of({ turn: state.turns.length + 1, ...answer });
}

/** Makes one call: for a summary if the conversation is due for one, and else for the agent's next turn. */
export function callModel(state: AgentState, context: EffectContext): Promise<Entry> {
  const plan = planCompaction(state.conversation, pressureOf(state), (text) => context.mask(text) as string);
  return plan ? summarise(state, plan, context) : takeTurn(state, context);
}
