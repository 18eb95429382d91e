import type { Agent } from '@warren/contracts';
import { aligned, type Columns } from '../terminal/text.ts';

export const resolutionColumns: Columns<Agent> = {
  LLM: ({ resolvedLlm }) => resolvedLlm?.name,
  FROM: ({ resolvedLlm }) => resolvedLlm?.source,
  MODEL: ({ resolvedLlm }) => resolvedLlm?.model,
};

function describeCompaction({ compaction, resolvedCompaction }: Agent): string {
  if (!resolvedCompaction) return compaction.preset;
  const { preset, triggerCount, triggerTokens, keepRecent } = resolvedCompaction;
  return `${preset}: at ${triggerCount} messages or ${triggerTokens} tokens, keeping the last ${keepRecent}`;
}

export function describeAgent(agent: Agent): string[] {
  const { resolvedLlm: llm, instructions } = agent;
  const facts = aligned([
    ['Name', `${agent.name}, version ${agent.version}`],
    ['Team', agent.team],
    ['LLM', llm ? `${llm.name} (${llm.provider} ${llm.model}), from the ${llm.source}` : 'none, so it cannot run'],
    ['Tools', agent.tools.join(', ') || null],
    ['Max turns', agent.maxTurns],
    ['Temperature', agent.temperature],
    ['Max tokens', agent.maxTokens],
    ['Compaction', describeCompaction(agent)],
  ]);
  return instructions ? [...facts, '', ...instructions.trimEnd().split('\n')] : facts;
}
