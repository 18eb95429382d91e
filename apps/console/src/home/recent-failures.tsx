import { Anchor, Group, NavLink, Paper, Text } from '@mantine/core';
import { IconCircleCheck } from '@tabler/icons-react';
import { type ListedRun, listRuns } from '@warren/contracts';
import { Link } from 'react-router';
import { useApi } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { Empty, Loaded, Section, Time } from '../ui/index.ts';
import { REFRESH_MS } from './figures.ts';

function Failure({ run: { id, workflowName, finishedAt, error } }: { run: ListedRun }) {
  return (
    <NavLink
      component={Link}
      to={paths.run(id)}
      className="nav-link"
      label={
        <>
          <Group justify="space-between" wrap="nowrap" gap="xs">
            <Text size="sm" fw={500} truncate>
              {workflowName}
            </Text>
            <Text size="xs" c="dimmed">
              <Time at={finishedAt} />
            </Text>
          </Group>
          <Text size="xs" c="red" lineClamp={2}>
            {[error?.node, error?.message].filter(Boolean).join(': ')}
          </Text>
        </>
      }
    />
  );
}

export function RecentFailures() {
  const failures = useApi('/runs', listRuns.reply, { query: { status: 'failed', limit: 6 }, every: REFRESH_MS });
  const all = (
    <Anchor component={Link} to={paths.runsOf({ status: 'failed' })}>
      All failures
    </Anchor>
  );
  return (
    <Section plain title="Recent failures" actions={all}>
      <Loaded query={failures}>
        {({ items }) => (
          <Paper withBorder p={6}>
            {items.length === 0 && <Empty icon={IconCircleCheck} title="No run has failed" />}
            {items.map((run) => (
              <Failure key={run.id} run={run} />
            ))}
          </Paper>
        )}
      </Loaded>
    </Section>
  );
}
