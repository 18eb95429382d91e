import { Anchor, Button, Group } from '@mantine/core';
import { IconPlus, IconSitemap, IconUpload } from '@tabler/icons-react';
import { Link, useNavigate } from 'react-router';
import { useCan, usePages, type WorkflowView, workflowViewSchema } from '../../api/index.ts';
import { lookOf } from '../../graph/looks.ts';
import { TypeIcon } from '../../graph/type-icon.tsx';
import { paths } from '../../shell/paths.ts';
import { type Column, Empty, Page, PagedTable, StatusBadge, Time } from '../../ui/index.ts';
import { importFile } from '../import-file.ts';

const columns: Column<WorkflowView>[] = [
  {
    header: 'Name',
    cell: ({ id, name }) => (
      <Anchor component={Link} to={paths.workflow(id)} fw={500} size="sm">
        {name}
      </Anchor>
    ),
  },
  {
    header: 'Trigger',
    cell: ({ triggerType }) => (
      <Group gap="xs" wrap="nowrap">
        <TypeIcon type={triggerType} size={24} />
        {lookOf(triggerType).label}
      </Group>
    ),
  },
  { header: 'Status', cell: ({ enabled }) => <StatusBadge status={enabled ? 'enabled' : 'disabled'} /> },
  { header: 'Version', cell: ({ version }) => version },
  { header: 'Changed', cell: ({ updatedAt }) => <Time at={updatedAt} /> },
];

export function WorkflowsScreen() {
  const pages = usePages('/workflows', workflowViewSchema);
  const navigate = useNavigate();
  const open = (source: string) => void navigate(paths.newWorkflow, { state: { source } });
  const actions = useCan('workflows:write') && (
    <>
      <Button variant="default" leftSection={<IconUpload size={16} />} onClick={() => importFile(open)}>
        Import a file
      </Button>
      <Button component={Link} to={paths.newWorkflow} leftSection={<IconPlus size={16} />}>
        New workflow
      </Button>
    </>
  );
  const empty = (
    <Empty title="No workflows yet" icon={IconSitemap}>
      A workflow is a trigger and the nodes that follow it. Home has examples to start from.
    </Empty>
  );
  return (
    <Page title="Workflows" actions={actions}>
      <PagedTable label="Workflows" pages={pages} columns={columns} rowKey={({ id }) => id} empty={empty} />
    </Page>
  );
}
