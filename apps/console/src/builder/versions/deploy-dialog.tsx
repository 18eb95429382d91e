import { Alert, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { pageOf } from '@warren/contracts';
import { useNavigate } from 'react-router';
import { api, deploymentViewSchema, useAction, workflowSourceSchema, workflowViewSchema } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { FormDialog, Loaded, SAVED } from '../../ui/index.ts';
import type { Check } from '../editor/use-check.ts';
import type { Draft, LiveWorkflow } from '../editor/use-draft.ts';
import { announce } from './announce.ts';
import { Differences } from './differences.tsx';

interface DeployDialogProps {
  draft: Draft;
  check: Check;
  live?: LiveWorkflow;
  onClose: () => void;
}

/** A file is deployed by its name, so what it would replace is not always what was opened. */
async function workflowNamed(name: string): Promise<LiveWorkflow | null> {
  if (name === '') return null;
  const [found] = (await api.get('/workflows', pageOf(workflowViewSchema), { query: { name } })).items;
  return found ? api.get(`/workflows/${found.id}`, workflowSourceSchema) : null;
}

function riskOf({ base, name }: Draft, live: LiveWorkflow | undefined, target: LiveWorkflow | null) {
  if (target && target.id !== live?.id) {
    return `Another workflow is named ${name}. This would replace its version ${target.version}. To keep both, rename yours.`;
  }
  if (target && target.version !== base?.version) {
    return `Version ${target.version} was deployed after you opened version ${base?.version ?? 0}. Deploying undoes its changes, as shown below.`;
  }
  if (target || !live) return undefined;
  return live.name === name
    ? 'The workflow was deleted meanwhile. This would make it anew, with another id.'
    : `A new name makes a new workflow, with an id of its own. ${live.name} stays as it is, until you delete it.`;
}

export function DeployDialog({ draft, check, live, onClose }: DeployDialogProps) {
  const { name, source } = draft;
  const navigate = useNavigate();
  const target = useQuery({ queryKey: ['workflow named', name], queryFn: () => workflowNamed(name), gcTime: 0 });
  const risk = target.data === undefined ? undefined : riskOf(draft, live, target.data);

  const deploy = useAction(
    async () => {
      // The server refuses if what this dialog shows has been replaced too.
      const headers = { 'x-base-version': String(target.data?.version ?? 0) };
      const deployed = await api.post('/workflows', deploymentViewSchema, source, { headers });
      announce(deployed);
      const { id, version } = deployed;
      if (id !== live?.id) return navigate(paths.workflow(id), { state: SAVED, replace: !live });
      // The stored file has references in place of any credentials that were written into the trigger.
      const stored = api.get(`/workflows/${id}`, workflowSourceSchema, { query: { version } });
      draft.rebase(await stored.catch(() => ({ version, source })), source);
    },
    { inline: true, onSuccess: onClose },
  );

  return (
    <FormDialog
      size={target.data ? 'xl' : 'md'}
      title={`Deploy ${name}`}
      submitLabel={risk ? 'Deploy anyway' : 'Deploy'}
      action={{ error: deploy.error, isPending: deploy.isPending || target.isLoading }}
      onSubmit={() => deploy.mutate()}
      onClose={onClose}
    >
      {risk && <Alert color="red">{risk}</Alert>}
      <Loaded query={target}>
        {(replaced) =>
          replaced ? (
            <>
              <Text size="sm">
                This makes version {replaced.version + 1}. Runs that have begun stay on their own version.
              </Text>
              <Differences from={replaced.source} to={source} label={`Changes to version ${replaced.version}`} />
            </>
          ) : (
            <Text size="sm">This makes version 1, and its trigger goes live at once.</Text>
          )
        }
      </Loaded>
      {check.warnings.length > 0 && <Alert color="yellow">{check.warnings.join(' ')}</Alert>}
    </FormDialog>
  );
}
