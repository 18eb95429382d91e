import { Button, Group, Paper, Stack, Table, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Pages } from '../api/queries.ts';
import { Loaded } from './states.tsx';

export interface Column<Item> {
  header: string;
  cell: (item: Item) => ReactNode;
  width?: number | string;
  align?: 'right';
  /** Only screen readers get the header, as suits a column of buttons. */
  hideHeader?: boolean;
}

interface TableProps<Item> {
  label: string;
  /** `false` leaves a column out. */
  columns: (Column<Item> | false)[];
  rowKey: (item: Item) => string | number;
  empty: ReactNode;
}

export function DataTable<Item>({ label, columns, rowKey, empty, items }: TableProps<Item> & { items: Item[] }) {
  if (items.length === 0) return <Paper withBorder>{empty}</Paper>;
  const shown = columns.filter((column) => column !== false);
  return (
    <Paper withBorder className="table-frame" role="group" aria-label={label} tabIndex={0}>
      <Table aria-label={label} highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            {shown.map(({ header, width, align, hideHeader }) => (
              <Table.Th key={header} w={width} ta={align} scope="col">
                {hideHeader ? <VisuallyHidden>{header}</VisuallyHidden> : header}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {items.map((item) => (
            <Table.Tr key={rowKey(item)}>
              {shown.map(({ header, cell, align }) => (
                <Table.Td key={header} ta={align}>
                  {cell(item)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Paper>
  );
}

/** Not `disabled`, which would drop the keyboard's focus while the next page loads. */
function PageButton({ label, onClick }: { label: string; onClick?: () => void }) {
  return (
    <Button
      size="xs"
      variant="default"
      aria-disabled={!onClick}
      data-disabled={!onClick || undefined}
      onClick={onClick}
    >
      {label}
    </Button>
  );
}

export function PagedTable<Item>({ pages, ...table }: TableProps<Item> & { pages: Pages<Item> }) {
  const { result, number, previous, next } = pages;
  return (
    <Stack gap="sm">
      <Loaded query={result}>{({ items }) => <DataTable {...table} items={items} />}</Loaded>
      {(previous ?? next) && (
        <Group component="nav" aria-label={`Pages of ${table.label}`} justify="flex-end" gap="xs">
          <Text size="sm" c="dimmed" aria-live="polite">
            Page {number}
          </Text>
          <PageButton label="Previous" onClick={previous} />
          <PageButton label="Next" onClick={next} />
        </Group>
      )}
    </Stack>
  );
}
