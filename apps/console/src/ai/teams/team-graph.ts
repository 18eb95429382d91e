import type { Agent, LlmConfig, Team } from '@warren/contracts';
import type { Edge, Node, XYPosition } from '@xyflow/react';

/** What an LLM can be assigned to. */
export interface Assignee {
  kind: 'team' | 'agent';
  name: string;
}

/** An LLM that was dropped on the canvas. It means nothing until it is linked, so it is not stored. */
export interface LooseLlm {
  id: string;
  llm: string;
  position: XYPosition;
}

export type TeamNode = Node<{ team: Team }, 'team'>;
export type AgentNode = Node<{ agent: Agent }, 'agent'>;
export type LlmNode = Node<{ config: LlmConfig; assignee: Assignee | null }, 'llm'>;
export type BuilderNode = TeamNode | AgentNode | LlmNode;

export const CARD = { width: 280, height: 64 };
/** With the team in the corner, so that a team of any size opens legibly. */
export const OPENING_VIEW = { x: 36, y: 64, zoom: 1 };
const ROW = 92;
const AGENT_X = 64;
const LLM_X = 450;

export const nodeIdOf = ({ kind, name }: Assignee): string => `${kind}:${name}`;

export function assigneeOf(node: BuilderNode): Assignee | undefined {
  if (node.type === 'llm') return undefined;
  return { kind: node.type, name: node.type === 'team' ? node.data.team.name : node.data.agent.name };
}

/** Below every node that the team has. */
export const freePosition = (agents: number, loose: number): XYPosition => ({
  x: LLM_X,
  y: (agents + loose + 1) * ROW,
});

/** The team heads a column of its agents. Each LLM stands beside what it is assigned to. */
export function teamGraph(team: Team, agents: Agent[], configs: LlmConfig[], loose: LooseLlm[]) {
  const nodes: BuilderNode[] = [];
  const edges: Edge[] = [];
  const teamId = nodeIdOf({ kind: 'team', name: team.name });

  function addLlm(
    id: string,
    name: string | null,
    position: XYPosition,
    assignee: Assignee | null,
  ): string | undefined {
    const config = configs.find((each) => each.name === name);
    if (!config) return undefined;
    nodes.push({
      id,
      type: 'llm',
      position,
      data: { config, assignee },
      ariaRole: 'group',
      ariaLabel: `LLM ${config.name}`,
    });
    return id;
  }

  function link(source: string | undefined, target: string, className: string, ariaLabel: string): void {
    if (!source) return;
    const targetHandle = className === 'member' ? 'team' : 'llm';
    edges.push({
      id: `${className}:${target}`,
      source,
      target,
      targetHandle,
      className,
      ariaLabel,
      type: 'smoothstep',
    });
  }

  nodes.push({
    id: teamId,
    type: 'team',
    position: { x: 0, y: 0 },
    data: { team },
    ariaRole: 'group',
    ariaLabel: `Team ${team.name}`,
  });
  const shared = addLlm(`llm:${teamId}`, team.llm, { x: LLM_X, y: 0 }, { kind: 'team', name: team.name });

  for (const [at, agent] of agents.entries()) {
    const { name, llm } = agent;
    const [id, y] = [nodeIdOf({ kind: 'agent', name }), (at + 1) * ROW];
    nodes.push({
      id,
      type: 'agent',
      position: { x: AGENT_X, y },
      data: { agent },
      ariaRole: 'group',
      ariaLabel: `Agent ${name}`,
    });
    link(teamId, id, 'member', `${name} is in the team`);
    if (llm === null) link(shared, id, 'inherited', `${name} inherits the team's LLM`);
    else
      link(addLlm(`llm:${id}`, llm, { x: LLM_X, y }, { kind: 'agent', name }), id, 'override', `${name} uses ${llm}`);
  }
  // Last, so that it covers the dashed lines where they run together.
  link(shared, teamId, 'shared', "The team's default LLM");
  for (const { id, llm, position } of loose) addLlm(id, llm, position, null);
  return { nodes: nodes.map((node): BuilderNode => ({ ...node, ...CARD, measured: CARD })), edges };
}
