import { ActionIcon, Text, ThemeIcon } from '@mantine/core';
import { IconPencil, IconRobot, IconUsersGroup, IconX } from '@tabler/icons-react';
import { Handle, type NodeProps, Position } from '@xyflow/react';
import { type DragEvent, type ReactNode, use, useState } from 'react';
import { ResolvedLlm } from '../agents/resolved-llm.tsx';
import classes from './builder.module.css';
import { DRAGGED_LLM, EditingContext } from './editing.ts';
import { AssignMenu, LlmFace } from './llm-card.tsx';
import type { AgentNode, Assignee, LlmNode, TeamNode } from './team-graph.ts';

/** A card on which an LLM can be dropped, and to which one can be linked. */
function AssigneeCard({ assignee, children }: { assignee: Assignee; children: ReactNode }) {
  const editing = use(EditingContext);
  const [isOver, setOver] = useState(false);
  function drop(event: DragEvent) {
    // The canvas would take it for an unlinked node.
    event.stopPropagation();
    event.preventDefault();
    setOver(false);
    const llm = event.dataTransfer.getData(DRAGGED_LLM);
    if (llm) editing?.assign(assignee, llm);
  }
  return (
    <div
      className={classes.card}
      data-over={isOver || undefined}
      onDragOver={({ dataTransfer }) => setOver(dataTransfer.types.includes(DRAGGED_LLM))}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      {children}
      <Handle id="llm" type="target" position={Position.Right} isConnectableStart={false} />
    </div>
  );
}

function TeamCard({ data: { team } }: NodeProps<TeamNode>) {
  return (
    <AssigneeCard assignee={{ kind: 'team', name: team.name }}>
      <ThemeIcon size={34}>
        <IconUsersGroup size={18} aria-hidden />
      </ThemeIcon>
      <div className={classes.words}>
        <Text size="sm" fw={600} truncate title={team.name}>
          {team.name}
        </Text>
        <Text size="xs" c={team.llm ? undefined : 'yellow'} truncate>
          {team.llm ? `${team.llm} · default` : 'No default LLM'}
        </Text>
      </div>
      <Handle type="source" position={Position.Bottom} isConnectable={false} style={{ left: 29 }} />
    </AssigneeCard>
  );
}

function AgentCard({ data: { agent } }: NodeProps<AgentNode>) {
  const editing = use(EditingContext);
  return (
    <AssigneeCard assignee={{ kind: 'agent', name: agent.name }}>
      <ThemeIcon size={34} variant="light" color={agent.llm ? 'grape' : 'gray'}>
        <IconRobot size={18} aria-hidden />
      </ThemeIcon>
      <div className={classes.words}>
        <Text size="sm" fw={600} truncate title={agent.name}>
          {agent.name}
        </Text>
        <ResolvedLlm agent={agent} />
      </div>
      {editing && (
        <ActionIcon aria-label={`Edit ${agent.name}`} onClick={() => editing.editAgent(agent)}>
          <IconPencil size={16} />
        </ActionIcon>
      )}
      <Handle id="team" type="target" position={Position.Left} isConnectable={false} />
    </AssigneeCard>
  );
}

function LlmCard({ id, data: { config, assignee } }: NodeProps<LlmNode>) {
  const editing = use(EditingContext);
  return (
    <div className={classes.card} data-assigned={assignee?.kind ?? 'nobody'}>
      <LlmFace config={config} />
      {!assignee && <AssignMenu llm={config.name} looseId={id} />}
      {editing && (
        <ActionIcon
          aria-label={`Remove ${config.name} from ${assignee?.name ?? 'the canvas'}`}
          onClick={() => (assignee ? editing.unassign(assignee) : editing.discard(id))}
        >
          <IconX size={16} />
        </ActionIcon>
      )}
      <Handle type="source" position={Position.Left} isConnectable={editing !== undefined} />
    </div>
  );
}

export const nodeTypes = { team: TeamCard, agent: AgentCard, llm: LlmCard };
