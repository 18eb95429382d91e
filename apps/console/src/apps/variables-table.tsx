import { Alert, Badge, Group, Text } from '@mantine/core';
import type { AppVariable } from '@warren/contracts';
import type { ReactNode } from 'react';
import { CopyIcon, DataTable } from '../ui/index.ts';

/** Without a `source`, the manifest lists it and nothing gives it a value. */
export type VariableRow = Omit<AppVariable, 'source'> & { source?: string; description?: string };

const LONGEST_SHOWN = 100;
const SOURCES: Partial<Record<string, { label: string; color: string }>> = {
  manifest: { label: 'Manifest', color: 'gray' },
  platform: { label: 'Platform', color: 'blue' },
  user: { label: 'User', color: 'violet' },
  '.env': { label: '.env', color: 'orange' },
};

function Name({ row: { name, secret, buildtime, description } }: { row: VariableRow }) {
  return (
    <>
      <Group gap={6}>
        <span className="mono">{name}</span>
        {secret && <Badge color="yellow">Secret</Badge>}
        {buildtime && <Badge color="gray">Build time</Badge>}
      </Group>
      <Text size="xs" c="dimmed">
        {description}
      </Text>
    </>
  );
}

function Value({ row: { name, value, source } }: { row: VariableRow }) {
  if (value === '') {
    return (
      <Text size="sm" c="dimmed">
        {source ? 'Empty' : 'Not set'}
      </Text>
    );
  }
  const isLong = value.length > LONGEST_SHOWN;
  return (
    <Group gap={4} wrap="nowrap">
      <span className="mono" style={{ overflowWrap: 'anywhere' }}>
        {isLong ? `${value.slice(0, LONGEST_SHOWN)}…` : value}
      </span>
      {isLong && <CopyIcon value={value} label={`Copy ${name}`} />}
    </Group>
  );
}

export function Warnings({ warnings }: { warnings: string[] }) {
  if (warnings.length === 0) return null;
  return (
    <Alert color="yellow" role="note">
      {warnings.map((warning) => (
        <div key={warning}>{warning}</div>
      ))}
    </Alert>
  );
}

/** The app's own variables come before the platform's. */
export function VariablesTable({ rows, actions }: { rows: VariableRow[]; actions?: (row: VariableRow) => ReactNode }) {
  const rank = ({ source }: VariableRow) => Number(source === 'platform');
  return (
    <DataTable
      label="Variables"
      items={rows.toSorted((one, other) => rank(one) - rank(other) || one.name.localeCompare(other.name))}
      rowKey={({ name }) => name}
      empty={null}
      columns={[
        { header: 'Name', width: '34%', cell: (row) => <Name row={row} /> },
        { header: 'Value', cell: (row) => <Value row={row} /> },
        {
          header: 'Source',
          cell: ({ source }) =>
            source ? <Badge color={SOURCES[source]?.color}>{SOURCES[source]?.label ?? source}</Badge> : '–',
        },
        actions !== undefined && { header: 'Actions', hideHeader: true, cell: actions },
      ]}
    />
  );
}
