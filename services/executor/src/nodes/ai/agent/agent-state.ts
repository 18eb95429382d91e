import type { ChatMessage, ResolvedAgent, ToolCall } from '@warren/contracts';
import type { Entry, Journal } from '../../node-type.ts';
import { type Answer, modelTurnFinished, type Usage } from '../answer.ts';
import {
  agentResolved,
  agentStarted,
  type Assignment,
  conversationCompacted,
  type FinishedCall,
  type StartedCall,
  toolCallFinished,
  toolCallStarted,
} from './agent-entries.ts';
import { compacted, type Conversation } from './conversation.ts';
import { tokensOf } from './tokens.ts';

export interface Call {
  asked: ToolCall;
  started?: StartedCall;
  finished?: FinishedCall;
}

export interface Turn extends Answer {
  turn: number;
  calls: Call[];
}

/** Where an agent's step stands, as its journal tells. */
export interface AgentState {
  agent: ResolvedAgent;
  assignment: Assignment;
  conversation: Conversation;
  turns: Turn[];
  summaries: { usage: Usage }[];
  /** The conversation's size by the provider's last count, or 0 if it has been compacted since. */
  reportedTokens: number;
}

export const pinnedAgent = (journal: Journal, name: string): ResolvedAgent | undefined =>
  journal
    .ofRun(agentResolved.type)
    .map((value) => agentResolved.read(value))
    .find((agent) => agent.name === name);

function finishTurn(state: AgentState, answer: Omit<Turn, 'calls'>): void {
  state.turns.push({ ...answer, calls: (answer.message.tool_calls ?? []).map((asked) => ({ asked })) });
  state.conversation.messages.push(answer.message);
  state.reportedTokens = answer.usage.promptTokens + tokensOf([answer.message]);
}

/** The results join the conversation in the order of the calls, in whichever order they came. */
function finishCall(state: AgentState, calls: Call[], finished: FinishedCall): void {
  Object.assign(calls[finished.call] ?? {}, { finished });
  if (calls.some((call) => !call.finished)) return;
  const results = calls.map((call): ChatMessage => {
    return { role: 'tool', tool_call_id: call.asked.id, content: call.finished?.content };
  });
  state.conversation.messages.push(...results);
  state.reportedTokens += tokensOf(results);
}

function evolve(state: AgentState, { type, value }: Entry): AgentState {
  const calls = state.turns.at(-1)?.calls ?? [];
  if (type === modelTurnFinished.type) finishTurn(state, modelTurnFinished.read(value));
  else if (type === toolCallFinished.type) finishCall(state, calls, toolCallFinished.read(value));
  else if (type === toolCallStarted.type) {
    const started = toolCallStarted.read(value);
    Object.assign(calls[started.call] ?? {}, { started });
  } else if (type === conversationCompacted.type) {
    const { count, summary, usage } = conversationCompacted.read(value);
    state.conversation = compacted(state.conversation, count, summary);
    state.summaries.push({ usage });
    state.reportedTokens = 0;
  }
  return state;
}

/** Gives nothing for a step that has not begun. */
export function agentStateOf(journal: Journal): AgentState | undefined {
  const entries = journal.own();
  const opening = entries.find(({ type }) => type === agentStarted.type);
  if (!opening) return undefined;
  const assignment = agentStarted.read(opening.value);
  const agent = pinnedAgent(journal, assignment.agent);
  if (!agent) throw new Error(`The run has lost its record of the agent "${assignment.agent}".`);
  const { prompt: task, history } = assignment;
  const conversation = { instructions: agent.instructions, task, messages: [...history], taskAt: history.length };
  return entries.reduce(evolve, { agent, assignment, conversation, turns: [], summaries: [], reportedTokens: 0 });
}
