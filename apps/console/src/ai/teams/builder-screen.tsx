import { Button } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconPlus } from '@tabler/icons-react';
import { type Agent, agentSchema, type LlmConfig, type Team, teamSchema } from '@warren/contracts';
import { ReactFlowProvider } from '@xyflow/react';
import { useMemo, useState } from 'react';
import { Navigate, useNavigate, useSearchParams } from 'react-router';
import { useAll, useApi, useCan } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { Loaded, Page } from '../../ui/index.ts';
import { AgentDialog } from '../agents/agent-dialog.tsx';
import { entryPath, useDeleteEntry, useLlms } from '../catalogue.ts';
import { LlmDialog } from '../llms/llm-dialog.tsx';
import classes from './builder.module.css';
import { EditingContext, useTeamEditing } from './editing.ts';
import { LlmLibrary } from './llm-library.tsx';
import { TeamCanvas } from './team-canvas.tsx';
import { teamGraph } from './team-graph.ts';

interface WorkbenchProps {
  team: Team;
  agents: Agent[];
  configs: LlmConfig[];
  onEditAgent: (agent: Agent) => void;
}

function Workbench({ team, agents, configs, onEditAgent }: WorkbenchProps) {
  const canWrite = useCan('ai-gateway:write');
  const { loose, editing } = useTeamEditing(team, onEditAgent);
  const graph = useMemo(() => teamGraph(team, agents, configs, loose), [team, agents, configs, loose]);
  const [isAddingLlm, llmDialog] = useDisclosure();
  return (
    <EditingContext value={canWrite ? editing : undefined}>
      <div className={classes.workbench}>
        <LlmLibrary configs={configs} onAdd={llmDialog.open} />
        <ReactFlowProvider>
          <TeamCanvas {...graph} />
        </ReactFlowProvider>
      </div>
      {isAddingLlm && <LlmDialog onClose={llmDialog.close} />}
    </EditingContext>
  );
}

function Builder({ name }: { name: string }) {
  const navigate = useNavigate();
  const team = useApi(entryPath('/teams', name), teamSchema);
  const agents = useAll('/agents', agentSchema, { query: { team: name } });
  const llms = useLlms();
  const canWrite = useCan('ai-gateway:write');
  const [editing, setEditing] = useState<{ agent?: Agent }>();
  const askToDelete = useDeleteEntry(
    '/teams',
    'Its agents must be moved or deleted first.',
    () => void navigate(paths.teams),
  );
  const actions = (
    <>
      <Button variant="default" onClick={() => askToDelete(name)}>
        Delete team
      </Button>
      <Button leftSection={<IconPlus size={16} />} onClick={() => setEditing({})}>
        New agent
      </Button>
    </>
  );
  const workbench = (data: Omit<WorkbenchProps, 'onEditAgent'>) => (
    <Workbench {...data} onEditAgent={(agent) => setEditing({ agent })} />
  );
  return (
    <Page
      fill
      title={name}
      description="An assignment is saved at once, and counts from each agent's next run."
      back={{ to: paths.teams, label: 'Teams' }}
      actions={canWrite && team.data && actions}
    >
      <Loaded query={team}>
        {(found) => (
          <Loaded query={agents}>
            {(members) => (
              <Loaded query={llms}>{(configs) => workbench({ team: found, agents: members, configs })}</Loaded>
            )}
          </Loaded>
        )}
      </Loaded>
      {editing && <AgentDialog agent={editing.agent} team={name} onClose={() => setEditing(undefined)} />}
    </Page>
  );
}

export function BuilderScreen() {
  const name = useSearchParams()[0].get('team');
  return name ? <Builder key={name} name={name} /> : <Navigate to={paths.teams} replace />;
}
