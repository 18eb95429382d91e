import { Alert, Anchor, Badge, Button, Group } from '@mantine/core';
import { IconFlask, IconHistory, IconRocket } from '@tabler/icons-react';
import type { NodeTypeInfo } from '@warren/contracts';
import { useState } from 'react';
import { useCan } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { confirm, Page, StatusBadge, UnsavedGuard } from '../../ui/index.ts';
import { LiveRunDialog, TestRunDialog } from '../trial/run-dialogs.tsx';
import { useRuns } from '../trial/use-runs.ts';
import { DeployDialog } from '../versions/deploy-dialog.tsx';
import { VersionsDialog } from '../versions/versions-dialog.tsx';
import { useCheck } from './use-check.ts';
import { type Draft, type LiveWorkflow, useDraft } from './use-draft.ts';
import { Workbench } from './workbench.tsx';
import { WorkflowMenu } from './workflow-menu.tsx';

interface EditorProps {
  types: readonly NodeTypeInfo[];
  /** What the draft starts from. */
  source: string;
  live?: LiveWorkflow;
}

function NewerVersion({ draft, live }: { draft: Draft; live: LiveWorkflow }) {
  const load = () => draft.rebase(live);
  const message = 'Your edits will be replaced. Undo brings them back.';
  const ask = () => confirm({ title: `Load version ${live.version}?`, message, action: 'Load', onConfirm: load });
  return (
    <Alert color="yellow" py="xs" flex="none">
      Version {live.version} was deployed after you opened version {draft.base?.version}.{' '}
      <Anchor component="button" inherit underline="always" onClick={draft.source === draft.base?.source ? load : ask}>
        Load version {live.version}
      </Anchor>
    </Alert>
  );
}

export function Editor({ types, source, live }: EditorProps) {
  const [canWrite, canRun] = [useCan('workflows:write'), useCan('runs:write')];
  const draft = useDraft(source, live, types);
  const check = useCheck(draft.source, canWrite);
  const runs = useRuns(live?.id);
  const [dialog, setDialog] = useState<'deploy' | 'test' | 'run' | 'versions'>();
  const onClose = () => setDialog(undefined);
  const isEdited = draft.source !== (draft.base?.source ?? source);

  const badge = (
    <Group gap={6}>
      {live ? (
        <StatusBadge
          status={live.enabled ? 'enabled' : 'disabled'}
          label={`${live.enabled ? 'Live' : 'Disabled'}: version ${live.version}`}
        />
      ) : (
        <Badge color="gray">Not deployed</Badge>
      )}
      {live && isEdited && <Badge color="yellow">Edited</Badge>}
    </Group>
  );
  const actions = (
    <>
      <WorkflowMenu draft={draft} live={live} onRun={() => setDialog('run')} />
      {live && (
        <Button variant="default" leftSection={<IconHistory size={16} />} onClick={() => setDialog('versions')}>
          Versions
        </Button>
      )}
      {canWrite && canRun && (
        <Button variant="default" leftSection={<IconFlask size={16} />} onClick={() => setDialog('test')}>
          Test run
        </Button>
      )}
      {canWrite && (
        <Button leftSection={<IconRocket size={16} />} onClick={() => setDialog('deploy')}>
          Deploy
        </Button>
      )}
    </>
  );

  return (
    <Page
      fill
      title={draft.name || (live?.name ?? 'New workflow')}
      back={{ to: paths.workflows, label: 'Workflows' }}
      {...{ badge, actions }}
    >
      {live && draft.base && live.version > draft.base.version && !dialog && <NewerVersion draft={draft} live={live} />}
      <Workbench {...{ draft, check, runs, types, live }} readOnly={!canWrite} />
      {dialog === 'deploy' && <DeployDialog {...{ draft, check, live, onClose }} />}
      {dialog === 'test' && <TestRunDialog {...{ draft, runs, onClose }} />}
      {dialog === 'run' && live && <LiveRunDialog {...{ live, onClose }} />}
      {dialog === 'versions' && live && <VersionsDialog {...{ draft, live, onClose }} />}
      <UnsavedGuard when={isEdited} />
    </Page>
  );
}
