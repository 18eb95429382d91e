import { Anchor, Button, Text } from '@mantine/core';
import { IconPlus, IconRobot } from '@tabler/icons-react';
import { type Agent, agentSchema } from '@warren/contracts';
import { useState } from 'react';
import { Link } from 'react-router';
import { useCan, usePages } from '../../api/index.ts';
import { Empty, Page, PagedTable } from '../../ui/index.ts';
import { builderPath, useDeleteEntry } from '../catalogue.ts';
import { EntryActions } from '../entry-actions.tsx';
import { AgentDialog } from './agent-dialog.tsx';
import { ResolvedLlm } from './resolved-llm.tsx';

function Summary({ agent }: { agent: Agent }) {
  return (
    <>
      <Text size="sm" fw={500}>
        {agent.name}
      </Text>
      <Text size="xs" c="dimmed" lineClamp={1} maw={380}>
        {agent.instructions.slice(0, 200)}
      </Text>
    </>
  );
}

export function AgentsScreen() {
  const pages = usePages('/agents', agentSchema);
  const canWrite = useCan('ai-gateway:write');
  const [editing, setEditing] = useState<{ agent?: Agent }>();
  const askToDelete = useDeleteEntry('/agents', 'Steps that run this agent will fail. This cannot be undone.');
  return (
    <Page
      title="Agents"
      description="Instructions and tools that a workflow's agent node runs."
      actions={
        canWrite && (
          <Button leftSection={<IconPlus size={16} />} onClick={() => setEditing({})}>
            New agent
          </Button>
        )
      }
    >
      <PagedTable
        label="Agents"
        pages={pages}
        rowKey={({ name }) => name}
        columns={[
          { header: 'Name', cell: (agent) => <Summary agent={agent} /> },
          {
            header: 'Team',
            cell: ({ team }) =>
              team === null ? (
                '–'
              ) : (
                <Anchor component={Link} to={builderPath(team)}>
                  {team}
                </Anchor>
              ),
          },
          { header: 'LLM', cell: (agent) => <ResolvedLlm agent={agent} /> },
          { header: 'Tools', cell: ({ tools }) => tools.join(', ') || '–' },
          {
            header: 'Compacts at',
            cell: ({ resolvedCompaction }) =>
              resolvedCompaction ? `${resolvedCompaction.triggerCount} messages` : '–',
          },
          canWrite && {
            header: 'Actions',
            hideHeader: true,
            cell: (agent) => (
              <EntryActions
                name={agent.name}
                onEdit={() => setEditing({ agent })}
                onDelete={() => askToDelete(agent.name)}
              />
            ),
          },
        ]}
        empty={
          <Empty icon={IconRobot} title="No agents yet">
            An agent uses its team&apos;s LLM unless it has one of its own, and calls workflows as its tools.
          </Empty>
        }
      />
      {editing && <AgentDialog agent={editing.agent} onClose={() => setEditing(undefined)} />}
    </Page>
  );
}
