import { Anchor, Button, Group, SegmentedControl, Text } from '@mantine/core';
import { IconActivity, IconFilterOff } from '@tabler/icons-react';
import { DRAFT_VERSION, type ListedRun, listedRunSchema, runStatuses } from '@warren/contracts';
import { useState } from 'react';
import { Link } from 'react-router';
import { useAll, usePages, workflowViewSchema } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { type Column, Empty, ErrorPanel, Page, PagedTable, StatusBadge, Time } from '../../ui/index.ts';
import { durationOf } from '../duration.ts';
import { shortId } from '../run-link.tsx';
import { ChoiceFilter, instantOf, TimeFilter, WorkflowFilter } from './filter-fields.tsx';
import { useFilters } from './use-filters.ts';

const REFRESH_MS = 2000;
const KINDS = [
  { value: 'live', label: 'Deployed' },
  { value: 'test', label: 'Test runs' },
];

const columns: Column<ListedRun>[] = [
  { header: 'Status', width: 130, cell: ({ status }) => <StatusBadge status={status} /> },
  {
    header: 'Run',
    cell: ({ id, workflowName, error }) => (
      <>
        <Anchor component={Link} to={paths.run(id)} size="sm" fw={500}>
          {workflowName}{' '}
          <Text span size="xs" c="dimmed" ff="monospace">
            {shortId(id)}
          </Text>
        </Anchor>
        {error && (
          <Text size="xs" c="red" lineClamp={1}>
            {[error.node, error.message].filter(Boolean).join(': ')}
          </Text>
        )}
      </>
    ),
  },
  {
    header: 'Version',
    width: 90,
    cell: ({ workflowVersion }) => (workflowVersion === DRAFT_VERSION ? 'Draft' : workflowVersion),
  },
  { header: 'Started', width: 190, cell: ({ createdAt }) => <Time at={createdAt} exact /> },
  {
    header: 'Took',
    width: 110,
    align: 'right',
    cell: ({ createdAt, finishedAt }) => durationOf(createdAt, finishedAt) ?? '–',
  },
];

export function RunsScreen() {
  const { filters, isFiltered, change, clear } = useFilters(['workflow', 'status', 'kind', 'from', 'to']);
  const query = { ...filters, from: instantOf(filters.from), to: instantOf(filters.to) };
  const pages = usePages('/runs', listedRunSchema, { query, every: REFRESH_MS });
  const workflows = useAll('/workflows', workflowViewSchema);
  // The fields of time keep what is half typed, so clearing makes them anew.
  const [clearings, setClearings] = useState(0);
  const isOfTests = filters.kind === 'test';
  const clearButton = (
    <Button
      variant="subtle"
      onClick={() => {
        clear();
        setClearings(clearings + 1);
      }}
    >
      Clear filters
    </Button>
  );
  const kind = (
    <SegmentedControl
      aria-label="Kind of run"
      data={KINDS}
      value={isOfTests ? 'test' : 'live'}
      onChange={(value) => change({ kind: value === 'test' ? value : '', workflow: '' })}
    />
  );
  const empty = isFiltered ? (
    <Empty icon={IconFilterOff} title="No run matches">
      Widen the filters, or clear them.
    </Empty>
  ) : (
    <Empty
      icon={IconActivity}
      title="Nothing has run yet"
      action={
        <Button component={Link} to={paths.workflows}>
          Go to the workflows
        </Button>
      }
    >
      A run appears here as soon as a trigger fires or you start one.
    </Empty>
  );
  return (
    <Page title="Runs" description="Newest first. The list keeps itself up to date." actions={kind}>
      <Group key={clearings} align="flex-end" gap="sm">
        {!isOfTests && (
          <WorkflowFilter
            workflows={workflows.data}
            value={filters.workflow}
            onChange={(workflow) => change({ workflow })}
          />
        )}
        <ChoiceFilter
          label="Status"
          choices={runStatuses}
          value={filters.status}
          onChange={(status) => change({ status })}
        />
        <TimeFilter label="From" value={filters.from} onChange={(from) => change({ from })} />
        <TimeFilter label="Until" value={filters.to} onChange={(to) => change({ to })} />
        {isFiltered && clearButton}
      </Group>
      <ErrorPanel error={pages.result.error ? null : workflows.error} retry={workflows.refetch} />
      <PagedTable label="Runs" pages={pages} columns={columns} rowKey={({ id }) => id} empty={empty} />
    </Page>
  );
}
