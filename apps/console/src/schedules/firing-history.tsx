import { Anchor, Stack, Title } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import { type FiringSource, type ScheduleFiring, scheduleFiringSchema } from '@warren/contracts';
import { Link } from 'react-router';
import { usePages } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { type Column, Empty, PagedTable, StatusBadge, Time } from '../ui/index.ts';

const CAUSES: Record<FiringSource, string> = {
  tick: 'Schedule',
  timer: 'Schedule',
  manual: 'Fire Now',
  backfill: 'Backfill',
};

const columns: Column<ScheduleFiring>[] = [
  { header: 'When', cell: ({ scheduledTime }) => <Time at={scheduledTime} exact /> },
  { header: 'By', cell: ({ source, delayed }) => CAUSES[source] + (delayed && source !== 'backfill' ? ', late' : '') },
  { header: 'Outcome', cell: ({ runStatus, outcome }) => <StatusBadge status={runStatus ?? outcome} /> },
  {
    header: 'Run',
    align: 'right',
    cell: ({ runId }) =>
      runId && (
        <Anchor component={Link} to={paths.run(runId)}>
          Open run
        </Anchor>
      ),
  },
];

export function FiringHistory({ scheduleId }: { scheduleId: string }) {
  const pages = usePages(`/schedules/${scheduleId}/firings`, scheduleFiringSchema, {
    query: { limit: 10 },
    every: 2000,
  });
  return (
    <Stack gap="xs">
      <Title order={3}>History</Title>
      <PagedTable
        label="Firings"
        pages={pages}
        columns={columns}
        rowKey={({ runId, scheduledTime }) => runId ?? scheduledTime}
        empty={<Empty title="It has not fired yet" icon={IconHistory} />}
      />
    </Stack>
  );
}
