import { ActionIcon, Menu } from '@mantine/core';
import {
  IconDots,
  IconDownload,
  IconInbox,
  IconListDetails,
  IconPlayerPause,
  IconPlayerPlay,
  IconPower,
  IconTrash,
  IconUpload,
} from '@tabler/icons-react';
import { Link, useNavigate } from 'react-router';
import { api, useAction, useCan, workflowViewSchema } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { confirm, downloadText, SAVED } from '../../ui/index.ts';
import { importFile } from '../import-file.ts';
import type { Draft, LiveWorkflow } from './use-draft.ts';

function LiveItems({ live: { id, name, enabled }, onRun }: { live: LiveWorkflow; onRun: () => void }) {
  const [canWrite, canRun, canSeeRuns] = [useCan('workflows:write'), useCan('runs:write'), useCan('runs:read')];
  const navigate = useNavigate();
  const turn = useAction((to: string) => api.post(`/workflows/${id}/${to}`, workflowViewSchema), {
    done: `The workflow is ${enabled ? 'disabled' : 'enabled'}.`,
  });
  const remove = useAction(() => api.delete(`/workflows/${id}`), {
    done: 'The workflow is deleted.',
    onSuccess: () => void navigate(paths.workflows, { state: SAVED }),
  });
  const askToDisable = () =>
    confirm({
      title: `Disable ${name}?`,
      message: 'It starts no runs until it is enabled again. Those that have begun still finish.',
      action: 'Disable',
      onConfirm: () => turn.mutate('disable'),
    });
  const askToDelete = () =>
    confirm({
      title: `Delete ${name}?`,
      message: 'Its trigger stops, and its versions cannot be brought back. Runs that have begun still finish.',
      action: 'Delete',
      onConfirm: () => remove.mutate(),
    });
  return (
    <>
      <Menu.Divider />
      {canRun && enabled && (
        <Menu.Item leftSection={<IconPlayerPlay size={16} />} onClick={onRun}>
          Run the live version
        </Menu.Item>
      )}
      {canSeeRuns && (
        <>
          <Menu.Item leftSection={<IconListDetails size={16} />} component={Link} to={paths.runsOf({ workflow: id })}>
            Runs
          </Menu.Item>
          <Menu.Item leftSection={<IconInbox size={16} />} component={Link} to={paths.deliveriesOf(id)}>
            Deliveries
          </Menu.Item>
        </>
      )}
      {canWrite && (
        <>
          <Menu.Divider />
          <Menu.Item
            leftSection={enabled ? <IconPlayerPause size={16} /> : <IconPower size={16} />}
            onClick={enabled ? askToDisable : () => turn.mutate('enable')}
          >
            {enabled ? 'Disable' : 'Enable'}
          </Menu.Item>
          <Menu.Item c="red" leftSection={<IconTrash size={16} />} onClick={askToDelete}>
            Delete workflow
          </Menu.Item>
        </>
      )}
    </>
  );
}

export function WorkflowMenu({ draft, live, onRun }: { draft: Draft; live?: LiveWorkflow; onRun: () => void }) {
  const canWrite = useCan('workflows:write');
  const fileName = `${draft.name.replace(/[^\p{L}\p{N}_-]+/gu, '-') || 'workflow'}.yaml`;
  return (
    <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <ActionIcon variant="default" size="input-sm" aria-label="More actions">
          <IconDots size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item leftSection={<IconDownload size={16} />} onClick={() => downloadText(fileName, draft.source)}>
          Download the file
        </Menu.Item>
        {canWrite && (
          <Menu.Item leftSection={<IconUpload size={16} />} onClick={() => importFile(draft.write)}>
            Import a file
          </Menu.Item>
        )}
        {live && <LiveItems live={live} onRun={onRun} />}
      </Menu.Dropdown>
    </Menu>
  );
}
