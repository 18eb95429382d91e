import { Anchor, Skeleton, Text } from '@mantine/core';
import { type RunFigures, triggerHealthSchema } from '@warren/contracts';
import { Link } from 'react-router';
import { explain, type Pages, useApi, type WorkflowView } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { Empty, formatCount, PagedTable, Section, StatusBadge, Time } from '../ui/index.ts';
import { REFRESH_MS } from './figures.ts';

function Health({ id }: { id: string }) {
  const { data, error } = useApi(`/workflows/${id}/health`, triggerHealthSchema, { every: REFRESH_MS });
  if (!data && !error) return <Skeleton h={20} w={64} />;
  const failure = data?.status === 'failing' ? data.lastError?.message : undefined;
  const problem = error ? Object.values(explain(error)).join(' ') : failure;
  return (
    <>
      <StatusBadge status={data && !error ? data.status : 'unknown'} />
      {problem && (
        <Text size="xs" c="dimmed" lineClamp={2} maw={240} mt={2} title={problem}>
          {problem}
        </Text>
      )}
    </>
  );
}

export function WorkflowHealth({ pages, figures }: { pages: Pages<WorkflowView>; figures?: RunFigures }) {
  const tallies = new Map(figures?.workflows.map((tally) => [tally.workflowId, tally]));
  const count = (workflow: string, of: 'runs' | 'failed') => {
    const runs = tallies.get(workflow)?.[of];
    if (!runs) return figures ? 0 : '–';
    const to = paths.runsOf(of === 'failed' ? { workflow, status: of } : { workflow });
    return (
      <Anchor component={Link} to={to} c={of === 'failed' ? 'red' : undefined}>
        {formatCount(runs)}
      </Anchor>
    );
  };
  return (
    <Section plain title="Workflows">
      <PagedTable
        label="Workflows"
        pages={pages}
        rowKey={({ id }) => id}
        empty={<Empty title="No more workflows" />}
        columns={[
          {
            header: 'Name',
            cell: ({ id, name }) => (
              <Anchor component={Link} to={paths.workflow(id)} fw={500} className="wrap">
                {name}
              </Anchor>
            ),
          },
          { header: 'Trigger', cell: ({ triggerType }) => triggerType },
          { header: 'Trigger health', cell: ({ id }) => <Health id={id} /> },
          { header: 'Runs', align: 'right', cell: ({ id }) => count(id, 'runs') },
          { header: 'Failed', align: 'right', cell: ({ id }) => count(id, 'failed') },
          { header: 'Last run', cell: ({ id }) => <Time at={tallies.get(id)?.lastRunAt} /> },
        ]}
      />
    </Section>
  );
}
