import { type Agent, type AgentSettings, compactionThresholds, type ResolvedLlm } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import type { Listed } from './entries/entry-kind.ts';
import { configurations, teams } from './kinds.ts';

/** The agent's own configuration, or else its team's. There is no further fallback. */
async function resolveLlm(
  manager: EntityManager,
  organisationId: string,
  { llm, team }: AgentSettings,
): Promise<ResolvedLlm | null> {
  const name = llm ?? (team && (await teams.require(manager, { organisationId, name: team })).llm);
  if (!name) return null;
  const { version, model, provider, contextWindow } = await configurations.require(manager, { organisationId, name });
  return { name, version, model, provider, contextWindow, source: llm ? 'agent' : 'team' };
}

/** Worked out at each reading and never stored, so a change to a team or a configuration reaches all of its agents. */
export async function resolved(
  manager: EntityManager,
  organisationId: string,
  agent: Listed<AgentSettings>,
): Promise<Agent> {
  const resolvedLlm = await resolveLlm(manager, organisationId, agent);
  const resolvedCompaction = resolvedLlm && compactionThresholds(agent.compaction, resolvedLlm.contextWindow);
  return { ...agent, resolvedLlm, resolvedCompaction };
}

export function whyNoLlm({ name, team }: Agent): string {
  return team === null
    ? `The agent ${name} has no LLM configuration and no team. Set its \`llm\`, or put it in a team that has one.`
    : `The agent ${name} has no LLM configuration, and nor has its team ${team}. Set \`llm\` on either.`;
}
