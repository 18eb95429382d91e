import { Button, Code, Text } from '@mantine/core';
import { type Delivery, deliverySchema } from '@warren/contracts';
import { useState } from 'react';
import { usePages } from '../api/index.ts';
import { RunLink } from '../runs/run-link.tsx';
import { type Column, Empty, PagedTable, StatusBadge, Time } from '../ui/index.ts';
import { DeliveryDrawer } from './delivery-drawer.tsx';

const REFRESH_MS = 3000;

export function DeliveryLog({
  workflowId,
  outcome,
  url,
}: {
  workflowId: string;
  outcome: string;
  url?: string | null;
}) {
  const pages = usePages(`/workflows/${encodeURIComponent(workflowId)}/deliveries`, deliverySchema, {
    query: { outcome },
    every: REFRESH_MS,
  });
  const [opened, setOpened] = useState<Delivery>();
  const columns: Column<Delivery>[] = [
    { header: 'Outcome', width: 120, cell: (delivery) => <StatusBadge status={delivery.outcome} /> },
    { header: 'Received', width: 190, cell: ({ receivedAt }) => <Time at={receivedAt} exact /> },
    {
      header: 'Event',
      cell: ({ eventType }) => (
        <Text size="sm" maw={180} truncate>
          {eventType ?? '–'}
        </Text>
      ),
    },
    {
      header: 'Reason',
      cell: ({ reason, replay }) => (
        <Text size="sm" lineClamp={2} style={{ overflowWrap: 'anywhere' }}>
          {replay ? `Replayed by ${replay.by}` : (reason ?? '–')}
        </Text>
      ),
    },
    { header: 'Run', width: 100, cell: ({ runId }) => (runId ? <RunLink id={runId} /> : '–') },
    {
      header: 'Details',
      hideHeader: true,
      width: 90,
      align: 'right',
      cell: (delivery) => (
        <Button size="compact-sm" variant="subtle" onClick={() => setOpened(delivery)}>
          Details
        </Button>
      ),
    },
  ];
  const empty = outcome ? (
    <Empty title="No delivery has this outcome">Choose another, or any.</Empty>
  ) : (
    <Empty title="Nothing has arrived yet">
      {url ? (
        <>
          The trigger listens at <Code>{url}</Code>
        </>
      ) : (
        'Each delivery appears here as it comes.'
      )}
    </Empty>
  );
  return (
    <>
      <PagedTable label="Deliveries" pages={pages} columns={columns} rowKey={({ id }) => id} empty={empty} />
      {opened && <DeliveryDrawer delivery={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
