import { Text } from '@mantine/core';
import { IconChecks } from '@tabler/icons-react';
import { type Approval, approvalSchema } from '@warren/contracts';
import { useState } from 'react';
import { useAll, useCan, usePages, workflowViewSchema } from '../../api/index.ts';
import { type Column, Empty, Page, PagedTable, Time } from '../../ui/index.ts';
import { RunLink } from '../run-link.tsx';
import { DecisionButtons, DecisionDialog, type Verdict } from './decision.tsx';

const REFRESH_MS = 3000;

export function ApprovalsScreen() {
  const pages = usePages('/approvals', approvalSchema, { every: REFRESH_MS });
  const workflows = useAll('/workflows', workflowViewSchema);
  const [verdict, setVerdict] = useState<Verdict>();
  const columns: (Column<Approval> | false)[] = [
    {
      header: 'Request',
      cell: ({ message }) => (
        <Text size="sm" fw={500} lineClamp={3} style={{ overflowWrap: 'anywhere' }}>
          {message}
        </Text>
      ),
    },
    {
      header: 'Run',
      cell: ({ runId, workflowId, step }) => (
        <>
          <RunLink id={runId}>{workflows.data?.find(({ id }) => id === workflowId)?.name}</RunLink>
          <Text size="xs" c="dimmed" ff="monospace">
            {step}
          </Text>
        </>
      ),
    },
    { header: 'Asked', width: 140, cell: ({ requestedAt }) => <Time at={requestedAt} /> },
    { header: 'Expires', width: 140, cell: ({ expiresAt }) => <Time at={expiresAt} /> },
    useCan('runs:write') && {
      header: 'Decision',
      hideHeader: true,
      width: 190,
      cell: (approval) => <DecisionButtons approval={approval} onChoose={setVerdict} />,
    },
  ];
  const empty = (
    <Empty icon={IconChecks} title="Nothing waits for a decision">
      A request appears here when a run reaches an approval node.
    </Empty>
  );
  return (
    <Page title="Approvals" description="Runs that wait for a person, oldest first.">
      <PagedTable label="Approvals" pages={pages} columns={columns} rowKey={({ id }) => id} empty={empty} />
      {verdict && <DecisionDialog verdict={verdict} onClose={() => setVerdict(undefined)} />}
    </Page>
  );
}
